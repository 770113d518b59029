-- The past of a simulation: a few snapshots, and a journal that leads on from each of them.
--
-- The journal holds the time at which each step ended, and each boundary change. Replaying it
-- gives the same bits as the run did. An edit cannot be replayed, so the first step after one is
-- preceded by a pinned snapshot. Thus every time from the first snapshot up to now can be reached.
-- No choice here depends on a clock, so all ranks make the same.
local check = require "gcfe.base.arguments"
local errors = require "gcfe.base.errors"
local format = require "gcfe.base.format"
local host = require "gcfe.c.host"
local monitors = require "gcfe.running.monitors"
local sim = require "gcfe.running.sim"
local waves = require "gcfe.running.waves"

---@class Snapshot never changed, so twins share it
---@field core Core
---@field waves table<string, function>
---@field monitors table<string, table>
---@field s number
---@field position integer the length of the journal when it was taken
---@field pinned boolean whether it cannot be reached from the one before
---@field owners integer

---@alias JournalChange {side: string, settings: CoreBoundary, waves: table<string, function>}

---@class History
---@field megabytes number the budget for snapshots
---@field snapshots Snapshot[]
---@field journal (number|JournalChange)[]
---@field digests table<integer, number> of what the wave functions returned, by journal position
---@field edited boolean

---@class Cursor a private simulation on its way through the journal
---@field core Core?
---@field waves table<string, function>
---@field stand_in SimState? for the monitors, in a rewind
---@field origin Snapshot
---@field position integer
---@field replace fun(self: Cursor, core: Core)
---@field strayed boolean? whether a wave function answered otherwise than in the run

local history = {}

local MOST_SNAPSHOTS = 16
local LEAST_STRIDE = 64 -- steps between snapshots, each of which costs less than one step

---@type Option
history.option = {
    "rewind_mb",
    check.non_negative,
    default = 256,
    about = "the megabytes that snapshots for sim:rewind may take; 0 keeps none",
}

---@param megabytes number
---@return History
function history.new(megabytes)
    return { megabytes = megabytes, snapshots = {}, journal = {}, digests = {}, edited = false }
end

---@param past History
---@param index integer
local function drop(past, index)
    local snapshot = table.remove(past.snapshots, index)
    snapshot.owners = snapshot.owners - 1
    if snapshot.owners == 0 then
        snapshot.core:free()
    end
end

---Drops the snapshots later than s, or all of them.
---@param past History
---@param s number?
function history.forget(past, s)
    for index = #past.snapshots, 1, -1 do
        if not s or past.snapshots[index].s > s then
            drop(past, index)
        end
    end
end

---@param past History
---@return History
function history.share(past)
    local twin = history.new(past.megabytes)
    for index, snapshot in ipairs(past.snapshots) do
        twin.snapshots[index], snapshot.owners = snapshot, snapshot.owners + 1
    end
    for position, entry in ipairs(past.journal) do
        twin.journal[position], twin.digests[position] = entry, past.digests[position]
    end
    twin.edited = past.edited
    return twin
end

---@param past History
---@return integer? index of the unpinned snapshot whose loss leaves the smallest gap
local function most_redundant(past)
    local snapshots, best, least = past.snapshots, nil, math.huge
    for index = 2, #snapshots do
        local after = snapshots[index + 1] and snapshots[index + 1].position or #past.journal
        local gap = after - snapshots[index - 1].position
        if gap < least and not snapshots[index].pinned then
            best, least = index, gap
        end
    end
    return best
end

---@param state SimState
---@param pinned boolean
local function take_snapshot(state, pinned)
    local past = state.history
    local copied, core = pcall(state.core.copy, state.core)
    if not copied then
        history.forget(past)
        past.megabytes = 0
        errors.warn("there is no memory for snapshots, so this run cannot be rewound")
        return
    end
    table.insert(past.snapshots, {
        core = core,
        waves = state.waves,
        monitors = monitors.snapshot(state.monitors),
        s = core:clock(),
        position = #past.journal,
        pinned = pinned,
        owners = 1,
    })
    past.edited = false
end

---Takes a snapshot if one is due, after making room for it.
---@param state SimState
local function keep_up(state)
    local past = state.history
    local snapshots = past.snapshots
    local last = snapshots[#snapshots]
    local pinned = past.edited or not last
    local stride = math.max(LEAST_STRIDE, #past.journal // MOST_SNAPSHOTS)
    if not pinned and #past.journal - last.position < stride then
        return
    end
    local room = math.min(MOST_SNAPSHOTS, past.megabytes * 1e6 // state.core:copy_bytes())
    if last and last.s == state.core:clock() then
        pinned = true
        drop(past, #snapshots)
    end
    while #snapshots >= math.max(room, 1) do
        local index = most_redundant(past) or pinned and 1
        if not index then
            return
        end
        drop(past, index)
    end
    if room > 0 then
        take_snapshot(state, pinned)
    end
end

---Takes one step, to s, and remembers it.
---@param state SimState
---@param s number
function history.step(state, s)
    local past = state.history
    keep_up(state)
    monitors.notify(state, "before_step")
    local digest = waves.step(state.core, state.waves, s)
    if past.snapshots[1] then
        local position = #past.journal + 1
        past.journal[position], past.digests[position] = s, digest
    end
end

---Remembers a boundary change that was just made.
---@param state SimState
---@param side string
---@param settings CoreBoundary
function history.boundary(state, side, settings)
    if state.history.snapshots[1] then
        table.insert(state.history.journal,
            { side = side, settings = settings, waves = state.waves })
    end
end

---Says that the simulation was just edited in a way that cannot be replayed.
---@param state SimState
function history.barrier(state)
    state.history.edited = true
end

---@param state SimState
---@return number s the earliest time that can be reached
function history.earliest(state)
    local first = state.history.snapshots[1]
    return first and first.s or (state.core:clock())
end

local cursor_meta = { __index = {} }

function cursor_meta.__close(cursor)
    if cursor.core then
        cursor.core:free()
    end
end

---@param core Core
function cursor_meta.__index:replace(core)
    self.core:free()
    self.core = core
end

---Whether a step ends short of s by rounding alone, and had better be stretched to it.
---@param past History
---@param position integer
---@param s number
---@return boolean
local function leaves_sliver(past, position, s)
    local gap = s - past.journal[position]
    return gap > 0 and gap < 1e-12 * s and type(past.journal[position + 1]) ~= "table"
end

---@param cursor Cursor
---@param s number
---@return number? digest
local function replay_step(cursor, s)
    local from, stand_in = cursor.core:clock(), cursor.stand_in
    if stand_in then
        stand_in.core, stand_in.waves = cursor.core, cursor.waves
        cursor.core:next_time(s) -- which makes a hand-over that is due
        monitors.notify(stand_in, "before_step")
    end
    local digest = waves.step(cursor.core, cursor.waves, s)
    if stand_in then
        monitors.notify(stand_in, "step", from)
    end
    return digest
end

---Moves a cursor on to the last step that ended by s, and through the changes made there.
---@param past History
---@param cursor Cursor
---@param s number
local function advance(past, cursor, s)
    local origin
    for _, snapshot in ipairs(past.snapshots) do
        origin = snapshot.s <= s and snapshot or origin
    end
    if origin ~= cursor.origin then
        cursor_meta.__close(cursor)
        cursor.core = nil -- in case the copy fails
        cursor.core, cursor.waves = origin.core:copy(), origin.waves
        cursor.origin, cursor.position = origin, origin.position
        if cursor.stand_in then
            cursor.stand_in.monitors = monitors.snapshot(origin.monitors)
        end
    end
    for position = cursor.position + 1, #past.journal do
        local entry = past.journal[position]
        if type(entry) == "table" then
            cursor.core:set_boundary(entry.side, entry.settings)
            cursor.waves = entry.waves
        elseif entry > s or leaves_sliver(past, position, s) then
            return
        else
            host.poll()
            local digest = replay_step(cursor, entry)
            cursor.strayed = cursor.strayed or digest ~= past.digests[position]
        end
        cursor.position = position
    end
end

---@param cursor Cursor
local function warn_if_strayed(cursor)
    if cursor.strayed then
        errors.warn("a wave function no longer returns what it did during the run, so the "
            .. "replay up to s = %s differs from the run", format.number((cursor.core:clock())))
    end
end

---Calls `visit` at the last step that ended by each of some times, and then now. The core that it
---gets is only to be read, and only during the call.
---@param state SimState
---@param times number[] increasing; those that cannot be reached are passed over
---@param visit fun(core: Core)
function history.replay(state, times, visit)
    local _ <close> = sim.hold(state, "replaying its past", true)
    local cursor <close> = setmetatable({}, cursor_meta)
    local first, now, visited = history.earliest(state), state.core:clock(), nil
    for _, s in ipairs(times) do
        if s >= first and s < now then
            advance(state.history, cursor, s)
            if cursor.core:clock() ~= visited then
                visited = cursor.core:clock()
                visit(cursor.core)
            end
        end
    end
    warn_if_strayed(cursor)
    visit(state.core)
end

---A private copy of the simulation, at the last step that ended by s; or at the nearest time that
---can be reached. Close it when done.
---@param state SimState
---@param s number
---@return Cursor
function history.cursor(state, s)
    local cursor, first = setmetatable({}, cursor_meta), history.earliest(state)
    local now = state.core:clock()
    s = math.max(s, first)
    if s >= now or not pcall(advance, state.history, cursor, s) then
        cursor_meta.__close(cursor)
        cursor.core = state.core:copy()
    end
    return cursor
end

---Puts the simulation back to s, from `earliest` up to but short of now. If that fails, it stays.
---@param state SimState
---@param s number
function history.restore(state, s)
    local past = state.history
    local _ <close> = sim.hold(state, "rewinding", true)
    local stand_in = setmetatable({ replaying = true }, { __index = state })
    local cursor <close> = setmetatable({ stand_in = stand_in }, cursor_meta)
    advance(past, cursor, s)
    local between_steps = cursor.core:clock() < s
    local digest = between_steps and replay_step(cursor, s) or nil
    warn_if_strayed(cursor)

    for position = #past.journal, cursor.position + 1, -1 do
        past.journal[position], past.digests[position] = nil, nil
    end
    if between_steps then
        past.journal[cursor.position + 1], past.digests[cursor.position + 1] = s, digest
    end
    history.forget(past, s)
    past.edited = false
    state.core, cursor.core, state.waves = cursor.core, state.core, cursor.waves
    monitors.rewind(state, stand_in.monitors, s)
end

return history
