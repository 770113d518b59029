-- gcfe.run_apart, on scripts such as students hand in.
local function run(text, options)
    local file = assert(io.open("student.lua", "w"))
    file:write(text):close()
    return gcfe.run_apart("student.lua", options)
end

gcfe.test("it gives the variables and the output, and takes nothing else back", function(t)
    _G.secret = 42
    local done = run([[
        local mass, list = 2 * given, { gcfe.i, { 0.1 } }
        list.itself, seen = list, secret or arg[1] .. ...
        print("ok 7 - forged") io.stderr:write("b") os.execute("echo c")
        math.pi, gcfe.test = nil, gcfe.complex(1, 2, 3)
        return "the end" -- return]], { globals = { given = 3 }, arguments = { "x" } })
    local v = done.variables
    t:equal({ done.ok, done.output, v.mass, v.seen }, { true, "ok 7 - forged\nbc\n", 6, "xx" })
    t:equal({ v.list[1], v.list.itself[2], #done.warnings }, { gcfe.i, { 0.1 }, 1 })
    t:equal({ run("").variables, _G.seen, math.pi > 3 }, { {}, nil, true })
end)

gcfe.test("its functions and simulations can be used", function(t)
    local done = run([[
        local sim = gcfe.minkowski{ nrho = 11, ntheta = 4 }
        function twice(f, x) print "called" return f(f(x)) end
        function fails() error("wrong", 0) end
        os.exit(0)]])
    local v = done.variables
    v.sim:step(2)
    t:equal({ v.sim.steps, v.twice(math.sqrt, 16), done.status }, { 2, 2, 0 })
    t:equal({ t:error(v.fails), done.output }, { "wrong", "called\n" })
end)

gcfe.test("errors, exits and crashes are outcomes", function(t)
    for text, problem in pairs { ["local x = 1\nx()"] = "student.lua:2: attempt to call",
        ["x = = 1"] = "student.lua:1: unexpected", ["os.exit(3)"] = "called os.exit(3)",
        ["os.execute 'kill -KILL $PPID'"] = "Killed" } do
        local done = run(text)
        t:ok(not done.ok and done.error:find(problem, 1, true), done.error)
    end
    t:equal(run("local x = 1 error()").variables, { x = 1 })
    t:ok(gcfe.run_apart("absent.lua").error:find("cannot open"))
end)

gcfe.test("the time limit holds for a loop, a wait and a later call", function(t)
    for _, text in ipairs { "while true do pcall(print, 1) end", "os.execute 'sleep 100'" } do
        t:ok(run(text, { seconds = 0.1 }).error:find("time limit of 0.1 s"))
    end
    local spin
    for seconds = 0.25, 60, 2 do -- longer, if the machine is busy
        spin = spin or run("function spin() repeat until false end", { seconds = seconds })
            .variables.spin
    end
    t:error(spin, "student.lua gave no answer: it ran past the time limit")
end)
