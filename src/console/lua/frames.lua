-- The variables of the user's functions on the stack, for a prompt in the middle of them.
local frames = {}

local MOST_LEVELS = 200

---@class Variable
---@field get fun(): any
---@field set fun(value: any)

---@class Frame
---@field info table from debug.getinfo
---@field values table<string, any> its locals
---@field slots table<string, integer> where they are on the stack
---@field has_ended boolean? whether only `values` are left
---@field caller string? the source of the function that called it
---@field thread thread
---@field height integer the number of frames beneath it

---@param thread thread
---@return integer level the outermost, as the caller would count it
local function outermost(thread)
    local known, step = 0, 1 -- doubling, since each look costs as much as its level
    while step > 0 do
        local exists = debug.getinfo(thread, known + step, "")
        known, step = exists and known + step or known, exists and 2 * step or step // 2
    end
    return thread == coroutine.running() and known - 1 or known
end

---@param info table
---@return boolean
function frames.is_users(info)
    return info.currentline > 0 and not info.source:find("^=%[gcfe%] ")
end

---@return Frame[] frames of the user's code, from the innermost out
function frames.capture()
    local thread, found = coroutine.running(), {}
    local last = outermost(thread)
    for level = 2, math.min(last, MOST_LEVELS) do
        local info = debug.getinfo(level, "Slfn")
        if frames.is_users(info) then
            local frame = { info = info, values = {}, slots = {}, thread = thread,
                height = last - level }
            frame.caller = level < last and debug.getinfo(level + 1, "S").source or nil
            for slot = 1, math.huge do
                local name, value = debug.getlocal(level, slot)
                if not name then
                    break
                elseif name:find("^[%a_][%w_]*$") and name ~= "_" then
                    frame.values[name], frame.slots[name] = value, slot
                end
            end
            found[#found + 1] = frame
        end
    end
    return found
end

---@param frame Frame
---@param name string
---@param ... any a value to set first
---@return any
local function access(frame, name, ...)
    if frame.has_ended then
        return frame.values[name]
    end
    local level = outermost(frame.thread) - frame.height
    if select("#", ...) > 0 then
        debug.setlocal(frame.thread, level, frame.slots[name], ...)
    end
    return (select(2, debug.getlocal(frame.thread, level, frame.slots[name])))
end

---Says that the functions are about to go on or have ended, so that their last values are kept.
---@param stack Frame[]
---@param still_there boolean
function frames.detach(stack, still_there)
    for _, frame in ipairs(stack) do
        for name in next, still_there and frame.slots or {} do
            frame.values[name] = access(frame, name)
        end
        frame.has_ended = true
    end
end

---@param func function
---@return table<string, integer>
local function upvalues(func)
    local slots = {}
    for slot = 1, debug.getinfo(func, "u").nups do
        slots[debug.getupvalue(func, slot)] = slot
    end
    return slots
end

---A local whose function has ended lives on in the closures that use it, so those are set too.
---@param frame Frame
---@param name string
---@param value any
local function set_after_end(frame, name, value)
    for _, holder in ipairs { frame.values, _G } do
        for _, func in next, holder do
            local slot = type(func) == "function" and upvalues(func)[name]
            if slot and debug.getinfo(func, "S").source == frame.info.source
                and rawequal(select(2, debug.getupvalue(func, slot)), frame.values[name]) then
                debug.setupvalue(func, slot, value)
            end
        end
    end
    frame.values[name] = value
end

---@param variables table<string, Variable> which gains those that it lacks
---@param frame Frame
local function add_variables(variables, frame)
    for name in next, frame.slots do
        variables[name] = variables[name] or {
            get = function() return access(frame, name) end,
            set = function(value)
                (frame.has_ended and set_after_end or access)(frame, name, value)
            end,
        }
    end
    local func = frame.info.func
    for name, slot in next, upvalues(func) do
        variables[name] = variables[name] or {
            get = function() return (select(2, debug.getupvalue(func, slot))) end,
            set = function(value) debug.setupvalue(func, slot, value) end,
        }
    end
end

---What code at a frame's line could name: its locals and upvalues, and those of the functions
---around it that are still on the stack.
---@param stack Frame[]
---@param index integer
---@return table<string, Variable> variables with _ENV among them
function frames.variables(stack, index)
    local variables, inner = {}, stack[index] and stack[index].info
    for i = index, #stack do
        local outer = stack[i].info
        if i == index or outer.source == inner.source and (outer.what == "main"
            or outer.linedefined < inner.linedefined
            and outer.lastlinedefined >= inner.lastlinedefined) then
            add_variables(variables, stack[i])
        end
    end
    variables.__keep = nil
    return variables
end

return frames
