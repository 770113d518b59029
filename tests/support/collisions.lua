-- What a collision radiates, from the news alone. The benchmark uses this too.
local collisions = {}

collisions.CLOSE_LIMIT = 9.8208e-5 -- the energy over L^4, for equal masses and m = 1
collisions.RINGING = gcfe.complex(0.373671684, -0.088962316) -- m omega, for l = 2

---The energy and the momentum along z that the modes of an axisymmetric waveform carry off.
function collisions.radiated(w, largest_l)
    local energy, momentum = 0, 0
    for l = 2, largest_l do
        local news, above = w:mode("news", l, 0), l < largest_l and w:mode("news", l + 1, 0)
        local cosine = math.sqrt((l - 1) * (l + 3) / ((2 * l + 1) * (2 * l + 3)))
        for i, value in ipairs(news) do
            local du = (w.u[math.min(i + 1, #w.u)] - w.u[math.max(i - 1, 1)]) / (8 * math.pi)
            energy = energy + du * value:abs() ^ 2
            momentum = momentum + (above and 2 * du * cosine * (value * above[i]:conj()).re or 0)
        end
    end
    return energy, momentum
end

return collisions
