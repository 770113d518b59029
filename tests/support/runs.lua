-- Small simulations, and ways to compare them.
local runs = {}

---A black hole with a complex pulse coming in. `options` go to the constructor.
function runs.pulsed(options)
    local all = { nrho = 21, ntheta = 6 }
    for key, value in pairs(options or {}) do
        all[key] = value
    end
    local sim = gcfe.schwarzschild(all)
    sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(0.5, 0.2) } })
    return sim
end

---A conformally flat metric, for gcfe.slice, with the factor `factor(rho, theta, phi)`^4.
function runs.conformally_flat(factor)
    return function(rho, theta, phi)
        local w = factor(rho, theta, phi) ^ 4
        return { rr = w, tt = w * rho ^ 2, pp = w * rho ^ 2 }
    end
end

---The exact bits of the clock and of the norms of the fields, with the boundaries.
function runs.fingerprint(sim)
    local parts = { ("%a after %d"):format(sim.s, sim.steps) }
    for _, group in ipairs { "psi", "K", "gamma", "P", "f", "R", "c0_1", "c1_1", "Theta" } do
        parts[#parts + 1] = ("%a %a"):format(sim:norm(group))
    end
    for _, settings in ipairs { sim:boundary("both") } do
        local wave = settings.wave
        parts[#parts + 1] = ("%s %s %s"):format(settings.mode,
            type(wave) == "function" and "function" or wave, settings.reflection[1][2])
    end
    return table.concat(parts, "; ")
end

---Calls fn, and returns the warnings that it gave.
function runs.warnings(fn)
    local errors, found = require "gcfe.base.errors", {}
    local warn = errors.warn
    errors.warn = function(format, ...)
        found[#found + 1] = format:format(...)
    end
    local ok, problem = pcall(fn)
    errors.warn = warn
    assert(ok, problem)
    return found
end

---Calls fn as if Ctrl-C came at the module's `count`-th look for it. Returns what pcall does.
function runs.interrupted(count, fn, ...)
    local host = require "gcfe.c.host"
    local poll = host.poll
    host.poll = function()
        count = count - 1
        if count <= 0 then
            error("interrupted", 0)
        end
    end
    local results = table.pack(pcall(fn, ...))
    host.poll = poll
    return table.unpack(results, 1, results.n)
end

return runs
