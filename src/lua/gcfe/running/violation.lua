-- One warning, when the constraints of a run stop being small against their terms.
local format = require "gcfe.base.format"
local measure_violation = require "gcfe.c.violation"
local monitors = require "gcfe.running.monitors"
local verdict = require "gcfe.running.verdict"

-- The steps between two looks, which cost under half a step each: in a sound run, and at its end
-- or while the curves focus and the ratio is above SUSPECT.
local PERIOD, SHORT_PERIOD, SUSPECT = 32, 10, 0.001

local NEARLY_NULL, FOCUSING = 0.9, 0.7 -- the tilt and the bending from which they get the blame

-- G over its terms, with the strength and the bending that it must have besides. At the ends of a
-- coarse grid a strong wave reaches 0.11 and a weak one 0.5, and yet they converge; rounding in
-- flat space reaches 2. Where the curves focus, an error only grows.
local ALARMS = {
    { ratio = 0.05, strength = 0.01, bending = FOCUSING },
    { ratio = 0.15, strength = 0.02, bending = 0 },
    { ratio = 0.6, strength = 1e-3, bending = 0 },
}

---@class Record
---@field looked integer? the step of the last look
---@field terms number? the largest so far. Where a wave has passed and left only its error behind,
---G is as large as the present terms, and harmless
---@field is_suspect boolean?

---Whether the user has set a field, or run with a boundary that does not keep the constraints.
---@param state SimState
---@return boolean
local function violates_by_choice(state)
    local until_s = { left = math.huge, right = math.huge }
    for i = #state.changes, 1, -1 do
        local change = state.changes[i]
        local settings = state.core:boundary(change.side)
        local keeps = change.mode == "preserving" or change.mode == "none" and settings.cylinder
            or change.mode == "reflecting" and settings.throat
        if not keeps and change.s < until_s[change.side] then
            return true
        end
        until_s[change.side] = change.s
    end
    for _, edit in ipairs(state.edits) do
        if edit.text:find("^set ") then
            return true
        end
    end
    return false
end

---@param state SimState
---@param record Record
---@return Record
local function look(state, record)
    local core, options = state.core, state.core:options()
    local s, steps = core:clock()
    -- From follow_scri's first cut on, its own check takes over.
    if options.spherical or core:bondi_time() or select(3, core:domain()) then
        return { looked = steps }
    end
    local found = measure_violation(core)
    local terms = math.max(record.terms or 0, found.terms)
    for _, alarm in ipairs(ALARMS) do
        if found.G > alarm.ratio * terms and found.strength > alarm.strength
            and found.bending >= alarm.bending and not violates_by_choice(state) then
            found.cause = found.tilt > NEARLY_NULL and "null slice"
                or found.bending > FOCUSING and "caustic" or nil
            verdict.warn(state, "constraints", ("the constraints are no longer small: at s = %s, "
                .. "G is %s, or %s of the terms in it, at rho = %s, theta = %s%s. Do not trust the "
                .. "run from here on"):format(format.number(s), format.number(found.G, 2),
                format.number(found.G / terms, 2), format.number(found.rho, 4),
                format.number(found.theta, 3),
                options.nphi > 1 and ", phi = " .. format.number(found.phi, 3) or ""), found)
        end
    end
    return { looked = steps, terms = terms,
        is_suspect = found.G > SUSPECT * terms and found.bending > FOCUSING }
end

---@param state SimState
---@param record Record
---@return integer
local function steps_since_look(state, record)
    return select(2, state.core:clock()) - (record.looked or 0)
end

monitors.define {
    name = "violation",
    step = function(state, record)
        if steps_since_look(state, record) >= (record.is_suspect and SHORT_PERIOD or PERIOD) then
            local new = look(state, record)
            record.looked, record.terms, record.is_suspect = new.looked, new.terms, new.is_suspect
        end
    end,
    finish = function(state, record)
        if steps_since_look(state, record) >= SHORT_PERIOD then
            look(state, record)
        end
    end,
}
