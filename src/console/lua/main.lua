-- What the command line asks for, in order: -e chunks, a script, then a prompt or piped input.
local autosave = require "gcfe.files.autosave"
local environment = require "gcfe.console.environment"
local errors = require "gcfe.base.errors"
local exit = require "gcfe.console.exit"
local host = require "gcfe.c.host"
local live = require "gcfe.plots.live"
local places = require "gcfe.console.places"
local process = require "gcfe.c.process"
local program = require "gcfe.console.program"
local ranks = require "gcfe.console.ranks"
local report = require "gcfe.console.report"
local source = require "gcfe.console.source"
local stdin = require "gcfe.console.stdin"
local transcript = require "gcfe.console.transcript"

local USAGE = "usage: gcfe [-e CODE]... [-i] [--] [SCRIPT [ARGS]]"

local HELP = USAGE .. [[


Evolves the general conformal field equations from a Lua console.
With no script and no -e, reads commands from a prompt or from piped input.

  -e CODE        run CODE, before any script
  -i             go on to a prompt after the script, or where it fails
  -              run stdin as the script
  --             end of options
  -h, --help     print this text
  -v, --version  print the version

  --install-kernel   register gcfe as a Jupyter kernel for this user
  --notebook LESSON  print a lesson, by its name or its file, as a notebook

Under mpiexec, give a script as a file: MPICH aborts on 100 kB of stdin.
At the prompt, help() lists what there is and gcfe.demo() lists the lessons.
See also the manual pages gcfe(1) and gcfe-api(3).]]

---@class Options
---@field chunks string[] from -e
---@field prompt boolean?
---@field script integer? where the script's name is among the arguments
---@field script_is_stdin boolean?

---@param text string
local function print_and_exit(text)
    io.stdout:write(text, "\n")
    exit.with(0)
end

---@param argv string[]
---@return Options
local function parse(argv)
    local options, i = { chunks = {} }, 1
    while argv[i] and argv[i]:find("^%-.") and argv[i] ~= "--" do
        local word = argv[i]
        if word == "-h" or word == "--help" then
            print_and_exit(HELP)
        elseif word == "-v" or word == "--version" then
            print_and_exit("gcfe " .. host.version)
        elseif word == "--install-kernel" then
            local installed, problem = require("gcfe.console.notebook").install_kernel(argv[0])
            exit.with(installed and 0 or 1, problem)
        elseif word == "--notebook" then
            local name = argv[i + 1] or exit.with(2, "--notebook needs a lesson's name or file")
            print_and_exit(require("gcfe.console.notebook").of_lesson(name))
        elseif word == "--serve-notebook" and argv[i + 1] then -- for the kernel alone
            require("gcfe.console.notebook").serve(argv[i + 1])
            exit.with(0)
        elseif word == "-i" then
            options.prompt = true
        elseif word == "-e" then
            i = i + 1
            table.insert(options.chunks, argv[i] or exit.with(2, "-e needs some code\n" .. USAGE))
        elseif word:find("^%-e") then
            table.insert(options.chunks, word:sub(3))
        else
            exit.with(2, ("unknown option %s\n%s"):format(word, USAGE))
        end
        i = i + 1
    end
    options.script_is_stdin = argv[i] == "-"
    i = argv[i] == "--" and i + 1 or i
    options.script = argv[i] and i
    return options
end

local wants_prompt = false

---Ends the program after a prompt at the place of an error.
---@param problem string
local function examine(problem)
    local stack = report.stack
    if host.isatty(0) then
        process.forgive_interrupt()
    end
    exit.on_signal(problem)
    io.stdout:flush()
    io.stderr:write("gcfe: ", problem, "\n")
    require("gcfe.console.pause").after_failure(stack)
    exit.with(1, nil, true)
end

---Runs what a loader returned; an error ends the program.
---@param arguments string[]
---@param chunk function?
---@param problem string?
local function run(arguments, chunk, problem)
    local ok = false
    if chunk then
        ok, problem = report.call(chunk, table.unpack(arguments))
    else
        problem = report.with_line(problem)
    end
    live.settle()
    if ok then -- after an error, the ranks may be out of step
        autosave.serve()
    elseif chunk and wants_prompt and host.ranks == 1 then
        examine(problem)
    end
    exit.on_signal(not ok and problem or nil)
    if not ok then
        exit.with(1, problem)
    end
end

---@param bytes string
---@param chunk_name string
---@param arguments string[]
local function run_script(bytes, chunk_name, arguments)
    local chunk, problem = source.load(bytes, chunk_name)
    local text = chunk and source.texts[debug.getinfo(chunk, "S").short_src]
    if text and not text:find("%S") then
        errors.warn("%s is empty, so there is nothing to run", chunk_name:sub(2))
    end
    run(arguments, chunk, problem)
end

---@param path string
---@param arguments string[]
local function run_file(path, arguments)
    if path == "" then
        exit.with(1, "the script's name is empty; is a shell variable not set?")
    end
    local bytes, problem = ranks.once(source.read, path)
    if not bytes then
        exit.with(1, problem)
    end
    run_script(bytes, "@" .. path, arguments)
    transcript.add_file(path)
end

---@return boolean passed
local function read_commands()
    if host.ranks == 1 and host.isatty(0) then
        local prompt = require "gcfe.console.prompt"
        prompt.welcome()
        prompt.run {}
    elseif stdin.starts_with_shebang() then
        run({}, source.load(stdin.read_all(), "=stdin"))
    else
        return require("gcfe.console.piped").run()
    end
    return true
end

---@param argv string[] from index 0
return function(argv)
    environment.install()
    live.host_settles = true
    errors.relocate = places.rewrite
    function errors.source_line(name, line)
        return source.line(places.in_file(name, line))
    end
    function program.prompt(...)
        return require("gcfe.console.pause").here(...)
    end
    function program.run_apart(...)
        return require("gcfe.console.apart").run(...)
    end
    local options = parse(argv)
    wants_prompt = options.prompt
    _G.arg = table.move(argv, 0, #argv, -(options.script or 0), {})
    local arguments = table.move(argv, (options.script or #argv) + 1, #argv, 1, {})

    for _, code in ipairs(options.chunks) do
        run({}, source.load(code, "=(command line)"))
        transcript.add("do\n" .. code .. "\nend")
    end
    if options.script_is_stdin then
        run_script(stdin.read_all(), "=stdin", arguments)
    elseif options.script then
        run_file(argv[options.script], arguments)
    end
    local wants_commands = options.prompt or not options.script and #options.chunks == 0
    exit.with(wants_commands and not read_commands() and 1 or 0)
end
