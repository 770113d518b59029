-- What a waveform carried away, and the kick that it left.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local signal = require "gcfe.scri.signal"
local vector = require "gcfe.values.vector"
local waveform = require "gcfe.scri.waveform"

api.define({
    name = "w:radiated",
    usage = "w:radiated{from=, to=}",
    topic = "Scri",
    about = "Returns what the radiation carried away, as {energy, momentum, angular_momentum, "
        .. "modes}. The vectors are {x, y, z}, and modes[l][m] is the energy in that mode of the "
        .. "strain. These are integrals of the fluxes, so they stay accurate for a wave that is "
        .. "too weak to show in sim:charges().",
    options = {
        { "from", check.number, about = "the first time u; by default the signal's" },
        { "to", check.number, about = "the last, likewise" },
    },
    example = waveform.EXAMPLE .. "print(w:radiated{})",
}, function(w, given)
    local options = check.options("w:radiated", given)
    local from = waveform.time(w, options.from or w.u[1], "w:radiated: from")
    local to = waveform.time(w, options.to or w.u[#w.u], "w:radiated: to")
    if from > to then
        errors.fail("w:radiated: from must not be after to, got %s and %s", format.number(from),
            format.number(to))
    end
    local radiated = waveform.radiated(w, from, to)
    waveform.review(w, "w:radiated", "news")
    vector.adopt(radiated.momentum)
    vector.adopt(radiated.angular_momentum)
    return format.printable(radiated, function()
        return format.columns {
            { "radiated from u", ("%s to %s"):format(format.number(from), format.number(to)) },
            { "energy", format.number(radiated.energy) },
            { "momentum", tostring(radiated.momentum) },
            { "angular_momentum", tostring(radiated.angular_momentum) },
        }
    end)
end)

api.define({
    name = "w.kick",
    usage = "w.kick",
    topic = "Scri",
    about = "The velocity {x, y, z} that the radiation has given the hole, with that of light as "
        .. "1: minus the momentum radiated, over the energy that is left. It is not the momentum "
        .. "of sim:charges(), which holds the motion of the Bondi frame too.",
    example = waveform.EXAMPLE .. "print(w.kick)",
}, function(w)
    if signal.is_flat(w.options) then
        errors.fail("w.kick: flat space has no hole to be kicked; w:radiated{} has the momentum")
    end
    local p = waveform.radiated(w, w.u[1], w.u[#w.u]).momentum
    local energy = waveform.energies(w)[#w.u]
    return vector.adopt { 0 - p[1] / energy, 0 - p[2] / energy, 0 - p[3] / energy }
end)
