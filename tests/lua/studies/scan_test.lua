-- gcfe.scan: its rows, its failures and its file.
local function contents(path)
    local file <close> = assert(io.open(path))
    return file:read("a")
end

local function put(path, text, mode)
    local file <close> = assert(io.open(path, mode or "w"))
    file:write(text)
end

gcfe.test("rows follow the lists, with the finest numbers and their errors", function(t)
    local scan = gcfe.scan { over = { b = { 3, 1 }, a = { "x", "y" } }, nrho = { 20, 10 },
        run = function(p) return { v = p.b + 1 / p.nrho, z = gcfe.i * p.nrho, b = p.b } end }
    t:equal(#scan, 4)
    t:equal({ scan[2].a, scan[2].b, scan[2].nrho, scan[3].a, scan[3].b }, { "x", 1, 20, "y", 3 })
    t:close({ scan[4].v, scan[4].errors, scan[4].z }, { 1.05, { v = 0.05, z = 10 }, 20 * gcfe.i },
        1e-15)
    t:ok(tostring(scan):find("\ny +1 +20 +1.05 ± 0.05 "), tostring(scan))
    t:quiet(function() scan:plot { x = "b", y = "v", file = "scan.svg" } end)
    t:ok(contents("scan.svg"):find("a = y"))
    scan:plot { x = "b", y = "z", file = "scan.svg" }
    t:ok(contents("scan.svg"):find("Im a = y"))
    t:error(function() scan:plot { y = "w" } end, 'no "w"')
end)

gcfe.test("a case has the bits of the same run done here, and disturbs nothing", function(t)
    local function area(p)
        local sim = gcfe.schwarzschild { m = p.m, nrho = 21, ntheta = 4 }
        sim:evolve(0.1)
        sim:plot("r", { file = p.m .. ".svg" })
        return { area = sim:horizon().area }
    end
    local own, here = gcfe.minkowski { nrho = 11, ntheta = 4 }, area { m = 2 }.area
    local recording = own:record("own.h5", { fields = "r", steps = 1 })
    local before = contents("own.h5")
    local scan = t:quiet(function()
        return gcfe.scan { over = { m = { 1, 2 } }, run = function(p)
            pcall(own.step, own, 2)
            return area(p)
        end }
    end)
    t:equal({ scan[2].area, contents("own.h5") }, { here, before })
    t:quiet(function() return own:step(), area { m = 3 }, recording:cancel() end)
    t:ok(contents("1.svg"):find("</svg>") and contents("3.svg"):find("</svg>"))
end)

gcfe.test("whatever a case does, it becomes a row and the rest go on", function(t)
    local ways = { function() error("no good") end, function() os.exit(0) end,
        function() os.execute("kill -KILL $PPID") end, coroutine.yield, function() return 3 end,
        function() return { x = "text" } end, function() return { x = 1 } end }
    local scan = gcfe.scan { over = { way = ways }, run = function(p) return p.way() end }
    for i, text in ipairs { "no good", "status 0", "Killed", "status 1", "got 3", "x is" } do
        t:ok(scan[i].error:find(text, 1, true), scan[i].error)
    end
    t:equal({ scan[7].x, scan[7].error }, { 1 })
    t:warns(function() gcfe.scan { over = { a = { 1 } }, run = error } end, "every case failed")
    t:warns(function()
        gcfe.scan { nrho = 5, run = function() return { z = gcfe.complex(1, 2, 3) } end }
    end, "at nrho = 5: ")
end)

local broken

local function noted(p)
    put("calls", p.x .. " ", "a")
    assert(p.x ~= broken, 'a "bad",\ncase')
    return { y = p.x / 3, z = gcfe.complex(1 / 7, -p.x), n = 2, far = -math.huge }
end

local function resume(list, extra)
    put("calls", "")
    local over = { x = list, text = { "=1+1, \"a\"" }, w = extra }
    return gcfe.scan { over = over, run = noted, file = "a.csv", jobs = 1 }, contents("calls")
end

gcfe.test("with a file, only what is missing or has failed is run", function(t)
    broken = 2
    t:equal(select(2, resume { 0.1, 2 }), "0.1 2 ")
    t:ok(contents("a.csv"):find(
        '^text,x,far,n,y,z.im,z.re,failure,warning,scan\n"\'=1%+1, ""a""",'))
    broken = nil
    local scan, calls = t:quiet(function() return resume { 5, 2, 0.1 } end)
    t:equal(calls, "5 2 ")
    t:equal({ scan[3].y, scan[3].z, math.type(scan[3].n), scan[3].far },
        { 0.1 / 3, gcfe.complex(1 / 7, -0.1), "integer", -math.huge })
    put("a.csv", contents("a.csv"):sub(1, -40))
    t:equal(select(2, resume { 5, 2, 0.1 }), "0.1 ")
    put("a.csv", "\u{FEFF}" .. contents("a.csv"):gsub(",(%S)", ";%1"):gsub(";,", ";;")
        :gsub("(%d)%.(%d)", "%1,%2"):gsub("\n", "\r\n"))
    scan, calls = resume { 5, 2, 0.1 }
    t:equal({ calls, scan[3].y }, { "", 0.1 / 3 })
end)

gcfe.test("a file from another scan is noticed, and kept", function(t)
    local before = contents("a.csv")
    t:error(function() resume { 5, 2 } end, "another scan: line 4 has x = 0,1")
    t:error(function() resume({ 5, 2, 0.1 }, { 1 }) end, "another scan, over text and x;")
    t:warns(function()
        gcfe.scan { over = { x = { 5, 2, 0.1 }, text = { "=1+1, \"a\"" } }, file = "a.csv",
            run = function() return { y = 0 } end }
    end, "has changed")
    t:equal(contents("a.csv"), before)
    put("a.csv", "x,y\n1,2\n")
    t:error(function() resume { 1 } end, "not the file of a scan")
end)
