-- Error messages: raised at the user's own line, and with a suggestion for a near miss.
local host = require "gcfe.c.host"
local progress = require "gcfe.base.progress"

local errors = {}

---@param format string
---@param ... any
function errors.fail(format, ...)
    host.raise(format:format(...))
end

---Rewrites the positions in a message for people to read. The program replaces it.
---@param message string
---@return string
function errors.relocate(message)
    return message
end

---A line of the user's code, by a chunk's short name, if the program knows it.
---@type fun(name: string, line: integer): string?
errors.source_line = function() end

---@return string? text of the user's present line, and of the next if it goes on there
function errors.source_here()
    local name, line = host.where():match("^(.*):(%d+): $")
    local text = name and errors.source_line(name, tonumber(line))
    return text and text .. (text:find("[,(]%s*$") and errors.source_line(name, line + 1) or "")
end

---@type string[]? where warnings go in place of stderr
local collected

---Calls `action`, and keeps its warnings off stderr.
---@param action function
---@param warnings string[]? the list to add them to
---@return string[] warnings
---@return any ... its results
function errors.collect_warnings(action, warnings)
    local outer = collected
    warnings = warnings or {}
    local _ <close> = setmetatable({}, { __close = function() collected = outer end })
    collected = warnings
    return warnings, action()
end

---A remark on stderr that does not stop the run.
---@param format string
---@param ... any
function errors.warn(format, ...)
    if collected then
        collected[#collected + 1] = format:format(...)
    elseif host.rank == 0 then
        progress.clear()
        io.stdout:flush()
        io.stderr:write("gcfe: warning: " .. errors.relocate(format:format(...)) .. "\n")
    end
end

---@type table<string, boolean>
local warned = {}

---A warning that names the user's line, and is given once for that line.
---@param format string with the line, it tells one warning from another
---@param ... any
function errors.warn_here(format, ...)
    local place = host.where()
    if collected or not warned[place .. format] then
        warned[place .. format] = true
        errors.warn("%s" .. format, place, ...)
    end
end

---A short description of any value, for the "got ..." of a message.
---@param value any
---@return string
function errors.describe(value)
    local kind = type(value)
    if kind == "string" then
        return (("%q"):format(#value > 40 and value:sub(1, 37) .. "..." or value):gsub("\n", "n"))
    elseif value ~= value then
        return "nan"
    elseif kind == "number" or kind == "boolean" or kind == "nil" then
        return tostring(value)
    end
    local meta = debug.getmetatable(value)
    return "a " .. (meta and meta.__name or kind)
end

---The number of insertions, deletions, changes and swaps that turn a into b.
---@param a string
---@param b string
---@return integer
local function edit_distance(a, b)
    local d = {}
    for i = 0, #a do
        d[i] = { [0] = i }
        for j = 1, #b do
            if i == 0 then
                d[i][j] = j
            else
                local change = a:byte(i) == b:byte(j) and 0 or 1
                d[i][j] = math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + change)
                if i > 1 and j > 1 and a:sub(i - 1, i) == b:sub(j - 1, j):reverse() then
                    d[i][j] = math.min(d[i][j], d[i - 2][j - 2] + 1)
                end
            end
        end
    end
    return d[#a][#b]
end

-- What people call things that have another name here. The first that fits the place is meant.
local MEANINGS = {}
for words, names in ([[
    M: mass m; mass: m; m: mass; spin chi J: a; Lambda cosmological_constant: lambda; ell degree: l;
    n N nr nx points resolution: nrho; nt: ntheta; overtone: n; r radius R: rho;
    t time tau: s to u; u s until stop t_end t_final tmax tfinal: to; start: from;
    A amp strength: amplitude; width length T sigma: duration; f freq frequency w: omega;
    filename path output out save: file; distance d: separation; q: ratio; step timestep ds: dt;
    courant: cfl; colour: color; xlim: xrange; ylim: yrange range; logy: log; logx: xlog;
    run advance integrate solve: evolve; clone: copy; reset restart: rewind; value at: get;
    waveform extract: follow_scri; strain: h; Psi4: psi4; iterations: steps;
    flat: minkowski; binary bbh: brill_lindquist; open read restore: load; sweep: scan;
    breakpoint debug: prompt; lesson tutorial: demo; j I: i; re: real; im: imag
]]):gmatch("([^:;]+):([^;]+)") do
    for word in words:gmatch("%S+") do
        MEANINGS[word] = (MEANINGS[word] or "") .. names
    end
end

---@param word any
---@param known string[]
---@return string? name that means the same
local function synonym(word, known)
    for meant in (MEANINGS[word] or ""):gmatch("%S+") do
        for _, name in ipairs(known) do
            if name == meant then
                return name
            end
        end
    end
end

---The known name that `word` is a slip of the fingers for: one edit away, or more if it is long.
---@param word any
---@param known string[]
---@return string?
function errors.nearest(word, known)
    if type(word) ~= "string" or #word > 40 then
        return nil
    end
    local best, least = nil, #word < 3 and 0.5 or (#word + 2) // 4 + 0.5
    for _, name in ipairs(known) do
        local distance = edit_distance(word:lower(), name:lower())
        if #word >= 3 and name:sub(1, #word) == word then
            distance = math.min(distance, 1.25)
        end
        if distance < least then
            best, least = name, distance
        end
    end
    return best
end

---The known name that `word` was probably meant to be: by its meaning, or else by its spelling.
---@param word any
---@param known string[]
---@return string?
function errors.meant(word, known)
    return synonym(word, known) or errors.nearest(word, known)
end

---The end of a message about an unknown name: the nearest known one, or else a short list.
---@param word any
---@param known string[]
---@return string
function errors.hint(word, known)
    local meant = errors.meant(word, known)
    if meant then
        return ('; did you mean "%s"?'):format(meant)
    end
    return #known <= 20 and "; known: " .. table.concat(known, ", ") or ""
end

return errors
