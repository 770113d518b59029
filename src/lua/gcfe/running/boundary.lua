-- sim:boundary: reading and changing what happens at the two ends.
local api = require "gcfe.base.api"
local check = require "gcfe.base.arguments"
local complex = require "gcfe.values.complex"
local deformation = require "gcfe.running.deformation"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local incoming = require "gcfe.running.incoming"
local packet = require "gcfe.running.packet"
local packet_grid = require "gcfe.running.packet_grid"
local pulse = require "gcfe.running.pulse"
local sim = require "gcfe.running.sim"
local solver = require "gcfe.c.solver"
local verdict = require "gcfe.running.verdict"
local waves = require "gcfe.running.waves"

local boundary = {}

local side_check = check.one_of { "left", "right", "both" }
local mode_check = check.one_of(solver.modes)

boundary.wave_check = check.that("a pulse, a packet, a function(s, theta, phi) or false",
    function(x)
    return x == false or type(x) == "function" or pulse.terms(x)
end)

local NO_REFLECTION = { 0, 0, 0, 0, 0, 0, 0, 0 }

local matrix_check = check.new("a 2 x 2 matrix, as {{a, b}, {c, d}}, or false", function(x)
    if x == false then
        return NO_REFLECTION
    elseif not check.table.accept(x) or #x ~= 2 then
        return nil
    end
    local flat = {}
    for i = 1, 2 do
        for j = 1, 2 do
            if not (check.table.accept(x[i]) and #x[i] == 2 and complex.check.accept(x[i][j])) then
                return nil
            end
            flat[#flat + 1], flat[#flat + 2] = complex.parts(x[i][j])
        end
    end
    return flat
end)

---@param flat number[]
---@return (number|Complex)[][]
local function to_matrix(flat)
    local function entry(k)
        return complex.simplest(flat[2 * k - 1], flat[2 * k])
    end
    return { { entry(1), entry(2) }, { entry(3), entry(4) } }
end

---The norm of A = diag(1, sqrt 2) H diag(1 / sqrt 2, 1), which maps modes of equal energy flux.
---Its square is the larger eigenvalue of the Hermitian matrix A A*.
---@param flat number[]
---@return number
local function gain(flat)
    local function entry(k, weight)
        return complex.new(flat[2 * k - 1], flat[2 * k]) * weight
    end
    local a, b, c, d = entry(1, math.sqrt(0.5)), entry(2, 1), entry(3, 1), entry(4, math.sqrt(2))
    local upper, lower = a:abs() ^ 2 + b:abs() ^ 2, c:abs() ^ 2 + d:abs() ^ 2
    local corner = (a * c:conj() + b * d:conj()):abs()
    return math.sqrt((upper + lower) / 2 + complex.new((upper - lower) / 2, corner):abs())
end

---@param flat number[]
---@param digits integer?
---@return string
local function describe_matrix(flat, digits)
    local texts = {}
    for k = 1, 4 do
        texts[k] = format.scalar(flat[2 * k - 1], flat[2 * k], digits)
    end
    return ("{{%s, %s}, {%s, %s}}"):format(table.unpack(texts))
end

---@param state SimState
---@param side string
---@param digits integer?
---@return string
function boundary.describe(state, side, digits)
    local settings = state.core:boundary(side)
    local parts = { settings.kind == "centre" and "a regular centre"
        or settings.mode .. (settings.throat and " (on the throat)" or "") }
    if settings.pulses[1] then
        parts[#parts + 1] = pulse.describe(settings.pulses, digits)
    elseif settings.external then
        parts[#parts + 1] = "a Lua wave"
            .. (state.waves[side] == waves.missing[side] and " that must be given again" or "")
    end
    if gain(settings.reflection) ~= 0 then
        parts[#parts + 1] = "reflection " .. describe_matrix(settings.reflection, digits)
    end
    return table.concat(parts, ", ")
end

---@param state SimState
---@param side string
---@return table settings as sim:boundary takes them
local function read(state, side)
    local settings = state.core:boundary(side)
    return {
        mode = settings.mode,
        wave = state.waves[side] or settings.pulses[1] and pulse.wrap(settings.pulses) or false,
        reflection = to_matrix(settings.reflection),
    }
end

---@param state SimState
---@param topic string
---@param message string
---@param ... any
local function warn_once(state, topic, message, ...)
    if verdict.is_new(state, topic) then
        errors.warn(message, ...)
    end
end

---@param state SimState
---@param side string
---@param given table
---@param pulses CorePulse[] those before the change
local function review(state, side, given, pulses)
    local settings = state.core:boundary(side)
    local norm = gain(settings.reflection)
    if settings.mode == "reflecting" and not settings.throat then
        warn_once(state, "throat", "the %s end is not on a black hole's throat, so a "
            .. "reflecting boundary there violates the constraints", side)
    end
    if norm > 1 + 1e-12 or norm ~= norm then
        warn_once(state, "gain", "this reflection matrix can gain energy: its norm, weighted by "
            .. "the modes' flux, is %s, which is more than 1", format.number(norm, 4))
    end
    if given.reflection and norm > 0 and settings.mode ~= "dissipative" then
        warn_once(state, "idle matrix", "the reflection matrix acts only in the dissipative "
            .. "mode, and the %s boundary is %s", side, settings.mode)
    end
    if settings.mode == "none" and not settings.uncrossed then
        warn_once(state, "no condition", "modes come in at the %s end, so with the mode "
            .. '"none" the run is ill-posed', side)
    end
    if given.wave and not settings.takes_waves then
        warn_once(state, "idle wave", "no wave enters the %s boundary while it is %s", side,
            settings.mode)
    elseif given.wave then
        incoming.attached(state.core, side, pulses)
    end
end

---@param state SimState
---@param side string
---@param given table checked options
---@param label string
function boundary.change(state, side, given, label)
    local settings, before = state.core:boundary(side), boundary.describe(state, side, 17)
    local functions = { left = state.waves.left, right = state.waves.right }
    local pulses = settings.pulses
    settings.mode = given.mode or settings.mode
    settings.reflection = given.reflection or settings.reflection
    if given.wave ~= nil then
        functions[side] = type(given.wave) == "function" and given.wave or nil
        settings.pulses, settings.external = pulse.terms(given.wave) or {}, functions[side] ~= nil
    end
    local packets = given.wave and side == "right" and packet.among(settings.pulses) or {}
    if packets[1] then
        packet_grid.review(packets, state.core, label)
    end
    local review_jump = state.core:traits().timelike and deformation.watch_change(state)
    state.core:set_boundary(side, settings)
    local same_function = functions[side] == state.waves[side]
    state.waves = functions
    history.boundary(state, side, settings)
    if not same_function or boundary.describe(state, side, 17) ~= before then
        table.insert(state.changes, {
            s = state.core:clock(),
            side = side,
            mode = settings.mode,
            text = boundary.describe(state, side),
        })
    end
    review(state, side, given, pulses)
    if review_jump then
        review_jump()
    end
end

api.define({
    name = "sim:boundary",
    usage = "sim:boundary(side [, mode or {mode =, wave =, reflection =}])",
    topic = "Running",
    about = 'Changes a boundary, at any time. The side is "left", "right" or "both", and what is '
        .. "not named stays as it is. A preserving boundary keeps the constraints; a dissipative "
        .. "one freezes the slow incoming mode, and violates them; a reflecting one mirrors the "
        .. "fields, which is exact on a black hole's throat. "
        .. "In anti-de Sitter space the right end is scri, whose wave is the deformation of its "
        .. "metric; it must rise smoothly from zero. "
        .. 'The mode "none" is for spacelike infinity and for a centre, where nothing comes in. '
        .. 'With only a side, '
        .. 'returns its settings, or those of the left and the right for "both".',
    options = {
        { "mode", mode_check, about = "how the incoming modes are set" },
        { "wave", boundary.wave_check, about = "the incoming wave; false removes it" },
        {
            "reflection",
            matrix_check,
            about = "in the dissipative mode, adds this times the outgoing (slow, light) modes "
                .. "to the incoming (light, slow) ones",
        },
    },
    words = function()
        return table.move(mode_check.words, 1, #mode_check.words, 4, { "left", "right", "both" })
    end,
    example = [[
local sim = gcfe.minkowski{ nrho = 41, ntheta = 8 }
local function wave(s, theta) return s ^ 4 * math.sin(theta) ^ 2 end
sim:boundary("left", { wave = wave })
sim:evolve(0.05)
sim:boundary("both", "dissipative")
print(sim:boundary("left").mode)]],
}, function(state, side, settings)
    local sides = side_check(side, "sim:boundary: side") == "both" and waves.SIDES or { side }
    if settings == nil and side == "both" then
        return read(state, "left"), read(state, "right")
    elseif settings == nil then
        return read(state, side)
    elseif type(settings) == "function" or pulse.terms(settings) then
        errors.fail('sim:boundary: a wave goes in the options: sim:boundary("%s", {wave = ...})',
            side)
    end
    local given = check.options("sim:boundary",
        type(settings) == "table" and settings or { mode = settings })
    sim.require_editable(state, "sim:boundary")
    if state.core:traits().timelike then
        deformation.check(state, side, given)
    elseif select(3, state.core:domain()) then
        errors.fail("sim:boundary: after the hand-over a grid that follows scri has no boundaries; "
            .. "sim:rewind goes back to before it")
    end
    if side == "both" and state.core:boundary("right").cylinder then
        sides = { "right", "left" } -- so that a refusal there changes nothing
    end
    for _, each in ipairs(sides) do
        boundary.change(state, each, given, "sim:boundary")
    end
end)

return boundary
