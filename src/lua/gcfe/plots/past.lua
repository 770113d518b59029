-- What a plot against s keeps of a simulation's past: one row for each of some times.
local format = require "gcfe.base.format"
local history = require "gcfe.running.history"
local host = require "gcfe.c.host"
local landmarks = require "gcfe.plots.landmarks"
local mesh = require "gcfe.plots.mesh"
local progress = require "gcfe.base.progress"

---@class Past
---@field state SimState
---@field measure fun(core: Core): table
---@field rows {s: number, anchored: boolean, on_scri: boolean}[]
---@field thinning integer the least strides between rows
---@field steps integer at the last row
---@field due number the earliest wall time for the next row
local Past = {}
Past.__index = Past

local REPLAYED = 160 -- rows
local MOST_ROWS = 400 -- in each gauge
local LONG_RUN = 1000 -- steps; such a run is replayed in as many rows as it may have
local JUST_BEFORE = 1 - 1e-9
local SHARE = 0.05 -- of a run's time
local CHEAP = 2e-3 -- seconds; rows that cost less are not held back
local ANCHORED = 4 -- times the stride after a hand-over, where waves are long and runs too
local MOST_STRIDES = 4 -- between rows, whatever they cost

---@param core Core
---@return integer steps in which a wave moves just visibly
function Past.stride_for(core)
    return math.max(1, core:options().nrho // 64) * (landmarks.handover(core) and ANCHORED or 1)
end

---Evenly spread up to a hand-over. After it they begin closer, since things die down.
---@param first number
---@param handover number?
---@param now number
---@param steps integer
---@return number[]
local function times_between(first, handover, now, steps)
    local start = math.max(first, handover or now)
    local times = mesh.spaced(first, start,
        not handover and steps > LONG_RUN and MOST_ROWS - 1 or REPLAYED)
    if handover then
        table.insert(times, #times, start * JUST_BEFORE)
        for k = 1, REPLAYED do
            local part = k / REPLAYED
            times[#times + 1] = start + (now - start) * part * (1 + 3 * part) / 4
        end
    end
    return times
end

---Fills the rows up to now, by replaying the run from its snapshots.
---@param state SimState
---@param measure fun(core: Core): table
---@return Past
function Past.new(state, measure)
    local self = setmetatable({ state = state, measure = measure, rows = {}, due = 0,
        thinning = 1 }, Past)
    self:replay(times_between(history.earliest(state), landmarks.handover(state.core),
        state.core:clock()))
    return self
end

---@param times number[]
function Past:replay(times)
    local all = select(2, self.state.core:clock())
    local update = progress.meter(function(core)
        return select(2, core:clock()) / math.max(all, 1)
    end, function(core)
        return "replaying, s = " .. format.number((core:clock()), 5)
    end)
    local _ <close> = setmetatable({}, { __close = progress.clear })
    history.replay(self.state, times, function(core)
        self:add(core)
        update(core)
    end)
end

---Adds a row, in place of any from the same time or later. When there are too many in the present
---gauge, every other one of those goes.
---@param core Core
function Past:add(core)
    local row, rows = self.measure(core), self.rows
    row.s, self.steps = core:clock()
    row.anchored, row.on_scri = select(3, core:domain()), landmarks.ends_on_scri(core)
    while rows[1] and rows[#rows].s >= row.s do
        rows[#rows] = nil
    end
    rows[#rows + 1] = row
    local first = #rows - MOST_ROWS
    if rows[first] and rows[first].anchored == row.anchored then
        self.rows, self.thinning = table.move(rows, 1, first - 1, 1, {}), 2 * self.thinning
        for i = first, #rows, 2 do
            table.insert(self.rows, rows[i])
        end
    end
end

---@param key any
---@return any[] that entry of each row
function Past:column(key)
    local values = {}
    for i, row in ipairs(self.rows) do
        values[i] = row[key]
    end
    return values
end

---@param pasts Past[]
---@return string? why a plot of them is bare, as at the start or without snapshots
function Past.verdict(pasts)
    for _, past in ipairs(pasts) do
        if #past.rows > 1 then
            return nil
        end
    end
    return "no earlier time to show"
end

---Makes the last row the present one.
function Past:update()
    if self.rows[#self.rows].s ~= self.state.core:clock() then
        self:add(self.state.core)
    end
end

---After a step: adds a row if one is due and the run can afford it.
function Past:step()
    local steps, began = select(2, self.state.core:clock()), host.now()
    local strides = (steps - self.steps) // (self.thinning * Past.stride_for(self.state.core))
    local handover = landmarks.handover(self.state.core)
    if handover and not self.rows[#self.rows].anchored then
        self.thinning = 1
        self:replay { handover * JUST_BEFORE, handover }
    elseif strides >= MOST_STRIDES or strides >= 1 and host.agree(began >= self.due) then
        self:add(self.state.core)
        local cost = host.now() - began
        self.due = cost > CHEAP and began + cost / SHARE or 0
    end
end

return Past
