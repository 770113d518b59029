-- sim.options: what a simulation's constructor was given.
local api = require "gcfe.base.api"
local errors = require "gcfe.base.errors"
local monitors = require "gcfe.running.monitors"
local pulse = require "gcfe.running.pulse"
local sim = require "gcfe.running.sim"

local options = {}

---@type fun(state: SimState): {wave: CorePulse[]|true|nil} true for a Lua function
local given_to = monitors.define { name = "constructor", rewind = function() end }

---Keeps the options that the solver does not.
---@param state SimState
---@param given table
function options.keep(state, given)
    given_to(state).wave = given.wave and (pulse.terms(given.wave) or true) or nil
    state.functions = {}
    for key, value in pairs(given) do
        state.functions[key] = type(value) == "function" and value or nil
    end
end

---@param key string
---@return function stand_in for one that a checkpoint could not hold
local function lost(key)
    return function()
        errors.fail("a checkpoint holds no code, so the function %s must be given again", key)
    end
end

---@param state SimState
---@return table
local function collect(state)
    local known, result = state.core:options(), {}
    known.nrho, known.order = known.first_nrho, known.first_order
    known.cfl = not known.dt and known.cfl or nil
    known.Theta = known.auto_Theta and "auto" or known.Theta
    if known.symmetry then
        known.symmetry = nil -- it changes no result, so it is listed only when it is off
    end
    known.rewind_mb = state.history.megabytes
    for _, option in ipairs(api.by_name[sim.maker(state)].options) do
        local key = option[1]
        if key == "wave" and given_to(state).wave ~= true then
            result.wave = given_to(state).wave and pulse.wrap(given_to(state).wave)
        elseif known[key] ~= nil then
            result[key] = known[key]
        elseif state.functions then
            result[key] = state.functions[key]
        elseif option[2].accept(lost(key)) then
            result[key] = lost(key)
        end
    end
    return result
end

---Whether the code that assigns to `value` has it in a variable, and so means to change a copy.
---@param value table
---@return boolean
local function is_kept(value)
    local level = 3 -- above this function and the metamethod
    for i = 1, math.maxinteger do
        local name, held = debug.getlocal(level, i)
        if not name or name:find("^%(t") then
            break
        elseif rawequal(held, value) then
            return true
        end
    end
    for _, held in next, _G do
        if rawequal(held, value) then
            return true
        end
    end
    return false
end

api.define({
    name = "sim.options",
    usage = "sim.options",
    topic = "Data",
    about = "What the constructor was given, with the defaults filled in. It is a new table each "
        .. "time, which the constructor takes back: change it to make a like simulation.",
    example = sim.EXAMPLE .. [[
local options = sim.options
options.nrho = 2 * options.nrho - 1
print(gcfe.minkowski(options))]],
}, function(state)
    local values, maker = collect(state), sim.maker(state)
    return setmetatable({}, {
        __index = values,
        __pairs = function()
            return next, values
        end,
        __newindex = function(self, key, value)
            if not is_kept(self) then
                errors.warn_here("assigning sim.options.%s does not change the simulation; make "
                    .. "one with that option, as %s{%s = ...}", key, maker, key)
            end
            values[key] = value
        end,
    })
end)

return options
