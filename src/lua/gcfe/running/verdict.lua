-- The one voice in which warnings, failed steps and sim:diagnose name a cause and give advice.
local causes = require "gcfe.running.causes"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local monitors = require "gcfe.running.monitors"

local verdict = {}

---@type fun(state: SimState): {breach: Breach?, warned: Finding?, failed: Finding?}
local record_of = monitors.define {
    name = "verdict",
    step = function(_, record)
        record.failed = nil
    end,
    rewind = function(_, record, s)
        record.failed = nil
        record.breach = record.breach and record.breach.s <= s and record.breach or nil
        record.warned = record.warned and record.warned.seen <= s and record.warned or nil
    end,
    copy = function(twin, record, original)
        record.failed = twin.core:health().step == original.core:health().step and record.failed
            or nil
    end,
}

---Notes data that violate the constraints, unless earlier ones did.
---@param state SimState
---@param breach Breach
function verdict.breach(state, breach)
    local record = record_of(state)
    record.breach = record.breach or breach
end

---Whether the user has broken the constraints, with data or with a boundary's mode.
---@param state SimState
---@return boolean
function verdict.is_by_choice(state)
    local breach = record_of(state).breach
    return breach and not breach.is_initial or causes.open_boundary(state) ~= nil
end

---Collective.
---@param state SimState
---@return Finding?
function verdict.find(state)
    local record = record_of(state)
    return record.failed or record.warned or causes.of_quiet_run(state)
end

---@param finding Finding
---@return string
local function words_of(finding)
    return ("%s. Try: %s"):format(finding.remedy.words, finding.remedy.line)
end

---Collective. What would help, if a result should turn out to be poor.
---@param state SimState
---@param symptom Symptom?
---@return string advice the rest of a sentence, with no capital and no full stop
---@return Finding
function verdict.advice(state, symptom)
    local record = record_of(state)
    local finding = record.failed or record.warned or causes.of_symptom(state, symptom or {})
    return words_of(finding), finding
end

---Collective. The advice for a warning that is being given. Later ones name the same cause.
---@param state SimState
---@param symptom Symptom?
---@return string advice
function verdict.blame(state, symptom)
    local advice, finding = verdict.advice(state, symptom)
    finding.seen = finding.seen or state.core:clock()
    record_of(state).warned = record_of(state).warned or finding
    return advice
end

---Whether a warning on this topic is still to be given. It then counts as given, until a rewind
---to before now.
---@param state SimState
---@param topic string
---@return boolean
function verdict.is_new(state, topic)
    if state.replaying or state.warned[topic] then
        return false
    end
    state.warned[topic] = state.core:clock()
    return true
end

---Collective. Warns once for each topic, and adds the advice.
---@param state SimState
---@param topic string
---@param text string what was found, with no full stop
---@param symptom Symptom?
function verdict.warn(state, topic, text, symptom)
    if verdict.is_new(state, topic) then
        errors.warn("%s; %s", text, verdict.blame(state, symptom))
    end
end

---Collective. Raises a step's error again; if the solver refused the step, with the verdict.
---@param state SimState
---@param problem any
function verdict.fail(state, problem)
    local failure = state.core:failure(problem)
    if not failure or failure.code == "other" then
        error(problem, 0)
    end
    local record = record_of(state)
    record.failed = record.failed or causes.of_failure(state, failure)
    state.refusal = ("%s; %s. The simulation stays at its last good step, s = %s. Try: %s"):format(
        failure.message, record.failed.remedy.words, format.number((state.core:clock()), 9),
        record.failed.remedy.line)
    errors.fail("%s", state.refusal)
end

return verdict
