-- Histories: norms, the values at one point, or the masses, against s.
local Past = require "gcfe.plots.past"
local curves = require "gcfe.plots.curves"
local host = require "gcfe.c.host"
local labels = require "gcfe.plots.labels"
local landmarks = require "gcfe.plots.landmarks"
local request = require "gcfe.plots.request"
local traces = require "gcfe.plots.traces"

local THETA = { members = { "Theta" } }

---The root mean square of each selection; of one alone, its largest modulus too.
---@param wish Request
---@return Trace[]
---@return fun(core: Core): table
local function norms(wish)
    local list, lists = {}, {}
    local alone = #wish.selections == 1 and #wish.states == 1
    for i, selection in ipairs(wish.selections) do
        lists[i] = selection.members
        list[i] = { label = alone and "rms" or labels.symbol(selection.label),
            log = request.is_log(wish, selection) }
    end
    list[#list + 1] = alone and { label = "max", log = list[1].log } or nil
    return list, function(core)
        local row, found = {}, core:norms(lists)
        for i, norm in ipairs(found) do
            row[i] = norm.rms
        end
        row[#row + 1] = alone and found[1].max or nil
        local right = select(2, core:domain())
        local samples = traces.sample(core, { THETA }, { right }, { math.pi / 2 }, { 0 })
        row.Theta = landmarks.settle_end(core, samples.Theta.re)[1]
        return row
    end
end

---The Bondi mass and the horizon's, where there are such; on a log axis, their difference too.
---@param wish Request
---@return Trace[]
---@return fun(core: Core): table
local function masses(wish)
    local log = wish.log == true
    return { { label = "Bondi", log = log }, { label = "horizon", log = log },
        log and { label = "difference", log = log } or nil }, function(core)
        local horizon = core:horizon()
        local on_scri, bondi = pcall(core.bondi, core)
        host.poll()
        local total, hole = on_scri and bondi.mass or 0 / 0, horizon and horizon.mass or 0 / 0
        return { total, hole, math.abs(total - hole) }
    end
end

---@param wish Request
---@return Trace[]
---@return fun(core: Core): table
local function point_values(wish)
    local list = traces.for_curves(wish)
    return list, function(core, k)
        local rho = traces.on_grid(core, wish.rho)
        local values, samples = traces.read(wish, k, core, list, THETA.members, { rho },
            { wish.theta }, { wish.phi })
        local row = { Theta = rho == wish.rho and samples.Theta.re[1] or 0 / 0 }
        for t = 1, #list do
            row[t] = rho == wish.rho and values[t][1] or 0 / 0
        end
        return row
    end
end

---A mark for each boundary change after the start, with that side's new setting in brief.
---@param wish Request
---@param start number
---@return Mark[]
local function switches(wish, start)
    local marks, seen = {}, {}
    for _, state in ipairs(wish.states) do
        for _, change in ipairs(state.changes) do
            local label = change.side .. ": " .. change.text:gsub("%s*%b{}", "")
            if change.s > start and not seen[change.s .. label] then
                marks[#marks + 1], seen[change.s .. label] = { x = change.s, label = label }, true
            end
        end
    end
    return marks
end

---@param wish Request
---@return View
return function(wish)
    local list, measure = (wish.masses and masses or wish.rho and point_values or norms)(wish)
    local pasts = {}
    for k, state in ipairs(wish.states) do
        pasts[k] = Past.new(state, function(core)
            return measure(core, k)
        end)
    end
    return { pasts = pasts, figure = function()
        local runs, core = {}, wish.states[1].core
        for k, past in ipairs(pasts) do
            runs[k] = { x = past:column("s"), y = {} }
            for t = 1, #list do
                runs[k].y[t] = past:column(t)
            end
        end
        local s = runs[1].x
        local marks = switches(wish, s[1])
        local scri = not wish.masses and landmarks.scri_mark(s, pasts[1]:column("Theta"),
            wish.rho and "scri" or "scri arrives")
        if scri then
            scri.shade = wish.rho and scri.shade
            marks[#marks + 1] = scri
        end
        local handover = landmarks.handover(core)
        marks[#marks + 1] = handover and { x = handover, label = "hand-over" }
        local lost = wish.rho and handover and traces.on_grid(core, wish.rho) ~= wish.rho
        local drawing = curves.figure(wish, list, runs, { xlabel = labels.axis("s", core),
            marks = marks, xrange = #s == 1 and #runs == 1 and { s[1], s[1] + 1 }
                or lost and { s[1], handover } or nil,
            caption = traces.caption(core, { s = s[#s], rho = wish.rho,
                theta = wish.theta, phi = wish.rho and wish.phi }) })
        for _, panel in ipairs(drawing.panels) do
            panel.verdict = Past.verdict(pasts)
            panel.if_empty = wish.masses and "no horizon and no Bondi mass so far" or nil
            if wish.masses then
                panel.ylabel = labels.in_units("mass", 1, core:options().m, "m")
            elseif not wish.rho then
                panel.ylabel = (list[1].label == "rms" and "norms of " or "rms of ")
                    .. curves.names_on_axis(wish, panel.log)
            end
        end
        return drawing
    end }
end
