-- A black hole that a slow pulse has struck.
return function(options, pulse)
    local m = options.m or 0.5
    options.ntheta, options.order = options.ntheta or 4, options.order or 8
    pulse = pulse or {}
    pulse.amplitude, pulse.duration = pulse.amplitude or 1e-5, 0.3 / m
    local sim = gcfe.schwarzschild(options)
    sim:boundary("right", { wave = gcfe.pulse(pulse) })
    return sim
end
