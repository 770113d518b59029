-- Black holes in anti-de Sitter space, for tests.
local box = {}

---A hole on a small grid, with that wave on scri.
function box.struck(wave, options)
    local all = { radius = 1, nrho = 25, ntheta = 8 }
    for key, value in pairs(options or {}) do
        all[key] = value
    end
    local sim = gcfe.anti_de_sitter(all)
    sim:boundary("right", { wave = wave })
    return sim
end

function box.pulse(amplitude, more)
    more = more or {}
    more.amplitude, more.duration = amplitude, more.duration or 3
    return gcfe.pulse(more)
end

return box
