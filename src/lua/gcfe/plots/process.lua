-- A gnuplot that starts when it is first needed, and is given up when it dies or stays silent.
local Worker = require "gcfe.base.worker"
local gnuplot = require "gcfe.c.gnuplot"
local host = require "gcfe.c.host"
local words = require "gcfe.plots.words"

---@class Process
---@field personal boolean? whether it reads the user's ~/.gnuplot
---@field child userdata?
---@field unfit string? why it cannot draw on the terminal that GNUTERM names
---@field generation integer? of the process that started it
---@field heard number when the child last took or gave a byte
local Process = {}
Process.__index = Process

local PATIENCE = 10 -- seconds of silence
local PATIENCE_AFTER_CTRL_C = 0.5
local PAUSE = 60 -- seconds without gnuplot, once two in a row have hung

local STARTED = "gcfe: started on "

local hangs, last_hang = 0, 0

---@return number
local function patience()
    local seconds = tonumber(os.getenv("GCFE_PLOT_TIMEOUT") or "")
    return seconds and seconds > 0 and seconds or PATIENCE
end

---@return string
local function hang_message()
    return ("gnuplot gave no answer for %g s and was stopped"):format(patience())
end

---@param remarks string gnuplot's stderr
---@return string? message the first error in it
local function error_in(remarks)
    for line in remarks:gmatch("[^\n]+") do
        local message = line:match("^%s*line %d+: (.-)%s*$") or line:match("^gnuplot: (.-)%s*$")
        if message and not message:find("^[Ww]arning") then
            return message
        end
    end
end

---The first commands. From version 6 on, pictures in a terminal go to its top unless they scroll.
---@return string
local function opening()
    local chosen = os.getenv("GNUTERM") or ""
    local scroll = (chosen:find("^%s*sixel[g%s]") or chosen == "sixel" or chosen:find("^%s*kitty"))
        and not (chosen:find("anchor") or chosen:find("scroll"))
        and "if (GPVAL_VERSION >= 6) { eval 'set terminal ' . GNUTERM . ' scroll' }\n"
    return ("%sprinterr '%s' . GPVAL_TERM\n"):format(scroll or "", STARTED)
end

---@param personal boolean?
---@return Process
function Process.new(personal)
    return setmetatable({ personal = personal }, Process)
end

---@return string what gnuplot has said of this request, less what it said as it started
function Process:remarks()
    local remarks = self.child:remarks()
    local before, terminal, rest = remarks:match("^(.-)" .. STARTED .. "(%w+)\n(.*)")
    local chosen = os.getenv("GNUTERM") or ""
    if terminal and chosen:find("%w") and not chosen:find("^%s*unknown") then
        local reason = terminal == "unknown" and "it has no such terminal"
            or not self.personal and error_in(before)
        self.unfit = reason and ('gnuplot cannot use GNUTERM="%s": %s'):format(
            words.line(chosen, true), reason) or nil
    end
    return rest or remarks
end

---@type userdata[] the gnuplots of a worker's parent, which it must neither use nor end
local inherited = {}

function Process:disown_inherited()
    if self.child and self.generation ~= Worker.generation then
        inherited[#inherited + 1], self.child = self.child, nil
    end
end

function Process:close()
    self:disown_inherited()
    if self.child then
        self.child:close()
        self.child = nil
    end
end

---Queues commands; `receive` then moves them.
---@param commands string
---@return boolean? ok
---@return string? problem
function Process:send(commands)
    self:disown_inherited()
    if not self.child then
        if hangs >= 2 and host.now() < last_hang + PAUSE then
            return nil, hang_message()
        end
        local child, problem = gnuplot.start(self.personal)
        if not child then
            return nil, problem
        end
        self.child, commands = child, opening() .. commands
        self.generation = Worker.generation
    end
    self.heard = host.now()
    return self.child:request(commands)
end

---@alias Reply {output: string, remarks: string, error: string?}

---@param wait boolean
---@return Reply|false|nil reply false while gnuplot is still at work, nil on failure
---@return string? problem
function Process:receive(wait)
    local began = host.now()
    repeat
        local progress, output = self.child:pump(wait and 0.1 or 0)
        local now, problem = host.now(), nil
        if progress == "done" then
            hangs = 0
            local remarks = self:remarks()
            problem = error_in(remarks)
            return { output = output, remarks = remarks,
                error = problem and "gnuplot: " .. problem }
        elseif not progress then
            problem = output
        elseif gnuplot.interrupted() and now > began + PATIENCE_AFTER_CTRL_C then
            problem = "gnuplot was interrupted"
        elseif self.child:remarks():find("gnuplot: X11 aborted", 1, true) then
            problem = "gnuplot could not open a window" -- and has lost part of its input
        elseif progress == "working" then
            self.heard = now
        elseif now > self.heard + patience() then
            hangs, last_hang, problem = hangs + 1, now, hang_message()
        end
        if problem then
            local last_words = self:remarks():match("%S[^\n]*")
            self:close()
            return nil, problem .. (last_words and ', after saying "%s"' or ""):format(
                words.line(last_words or "", true))
        end
    until not wait
    return false
end

---@param commands string
---@return Reply?
---@return string? problem
function Process:run(commands)
    local sent, problem = self:send(commands)
    if not sent then
        return nil, problem
    end
    return self:receive(true)
end

return Process
