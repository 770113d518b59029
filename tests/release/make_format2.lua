-- Made the files of format 2 in this folder, with the program of commit 5f5552e. They are never
-- written again. With an argument it writes nothing, and returns the runs.
local runs = {}

function runs.sphere()
    local sim = gcfe.kerr { m = 1, a = 0.3, nrho = 31, ntheta = 5, nphi = 5, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = gcfe.complex(0.2, 0.1), duration = 0.3,
        m = 2 } + gcfe.pulse { amplitude = 0.1, duration = 0.3, l = 3, m = -1 } })
    return sim, sim:follow_scri { to = 2, nrho = 25 }
end

function runs.holes()
    local sim = gcfe.brill_lindquist { m = 1, separation = 0.2, ratio = 2, nrho = 41, ntheta = 8,
        order = 8 }
    return sim, sim:follow_scri { to = 6 }
end

---A recording that spans the hand-over.
function runs.recorded(path)
    local sim = gcfe.schwarzschild { m = 1, nrho = 25, ntheta = 3, order = 8 }
    sim:boundary("right", { wave = gcfe.pulse { amplitude = 0.1, duration = 0.3 } })
    local recording = sim:record(path, { fields = { "psi0", "Theta" }, ds = 0.5, overwrite = true })
    sim:follow_scri { to = 2 }
    recording:cancel()
    return sim
end

if ... then
    return runs
end

local sphere, w = runs.sphere()
sphere:save("format2_sphere.h5")
w:save("format2_waveform.h5")
runs.holes():save("format2_holes.h5")
runs.recorded("format2_recording.h5")
