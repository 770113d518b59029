-- Doing something once, on rank 0, on behalf of every rank.
local host = require "gcfe.c.host"
local sharing = require "gcfe.c.sharing"

local ranks = {}

---@param ... any plain values, or flat tables of them
---@return string Lua expressions, separated by commas
local function literals(...)
    local texts = table.pack(...)
    for i = 1, texts.n do
        if type(texts[i]) == "table" then
            local fields = {}
            for key, value in next, texts[i] do
                fields[#fields + 1] = ("[%q] = %q"):format(key, value)
            end
            texts[i] = "{" .. table.concat(fields, ",") .. "}"
        else
            texts[i] = ("%q"):format(texts[i])
        end
    end
    return table.concat(texts, ",")
end

---@param ok boolean
---@param ... any
---@return any ...
local function return_or_raise(ok, ...)
    if not ok then
        host.raise((tostring((...)):gsub("^%[gcfe%] [%w._]+:%d+: ", "")))
    end
    return ...
end

---Collective. Calls `action` on rank 0 alone; every rank gets its results, or its error.
---@param action function returns plain values, or flat tables of them
---@param ... any
---@return any ...
function ranks.once(action, ...)
    if host.ranks == 1 then
        return action(...)
    end
    local outcome = host.rank == 0 and literals(pcall(action, ...)) or ""
    return return_or_raise(load("return " .. sharing.broadcast(outcome), "=ranks", "t", {})())
end

return ranks
