-- A copy of this process that works apart from it, and the messages between the two.
local fork = require "gcfe.c.fork"
local host = require "gcfe.c.host"
local progress = require "gcfe.base.progress"

---Each side holds one, and speaks to the other through it.
---@class Worker
---@field link userdata
---@field pieces string[] of the messages that are arriving
---@field size integer their bytes in all
---@field output string[] the child's, if it is captured
---@field output_size integer
---@field ending string? how the other side ended, once it has
local Worker = {
    ---Grows by one in each child, so that what a parent began can be told from the child's own.
    generation = 0,
    ---@type fun(status: integer)? in a child, what os.exit does first
    on_exit = nil,
}
Worker.__index = Worker

local LENGTH = "i8" -- goes before each message
local HEADER = LENGTH:packsize()
local MOST_OUTPUT = 1 << 20 -- bytes

---Ends a child.
---@param code boolean|integer|nil as os.exit takes it
function Worker.exit(code)
    local status = code == false and 1 or math.tointeger(code) or 0
    if Worker.on_exit then
        pcall(Worker.on_exit, status)
    end
    fork.leave(status)
end

---Collect the garbage first, lest the child finalize what is the parent's.
---@param body fun(parent: Worker) runs in the child, which then ends
---@param threads integer
---@param captures_output boolean? whether the child's stdout and stderr go to `output`
---@return Worker
function Worker.start(body, threads, captures_output)
    local link, is_child = fork.start(threads, captures_output)
    local self = setmetatable({ link = link, pieces = {}, size = 0, output = {}, output_size = 0 },
        Worker)
    if is_child then
        Worker.generation, Worker.on_exit = Worker.generation + 1, nil
        os.exit = Worker.exit -- luacheck: ignore 122
        progress.mute()
        -- Neither an error nor a yield can lead from a coroutine back into the parent's code.
        local thread = coroutine.create(body)
        fork.leave(coroutine.resume(thread, self) and coroutine.status(thread) == "dead" and 0 or 1)
    end
    return self
end

---@param message string
function Worker:send(message)
    fork.flush() -- whatever was printed comes first
    local bytes, first = LENGTH:pack(#message) .. message, 1
    while first and first <= #bytes do
        local taken = self.link:write(bytes, first)
        first = taken and first + taken
    end
end

function Worker:read_output()
    for _ = 1, 16 do -- bounded, since the child may print for ever
        local bytes = self.link:read("output") or ""
        if bytes == "" then
            break
        elseif self.output_size < MOST_OUTPUT then
            self.output[#self.output + 1], self.output_size = bytes, self.output_size + #bytes
        end
    end
end

---@return string? message the next, if all of it has come
function Worker:take()
    local bytes
    repeat
        bytes = self.link:read("messages")
        self.pieces[#self.pieces + 1], self.size = bytes ~= "" and bytes or nil,
            self.size + #(bytes or "")
    until bytes == "" or not bytes
    self:read_output()
    if self.size >= HEADER and #self.pieces[1] < HEADER then
        self.pieces = { table.concat(self.pieces) }
    end
    local last = self.size >= HEADER and HEADER + LENGTH:unpack(self.pieces[1])
    if last and self.size >= last then
        local all = table.concat(self.pieces)
        self.pieces, self.size = { all:sub(last + 1) }, self.size - last
        return all:sub(HEADER + 1, last)
    elseif not bytes then
        self:stop()
    end
end

---Sleeps until a worker has news, for a moment at most. Raises an error at Ctrl-C.
---@param workers Worker[]
function Worker.wait(workers)
    local links = {}
    for i, worker in ipairs(workers) do
        links[i] = worker.link
    end
    fork.wait(links, 0.1)
    host.poll()
end

---@param deadline number by host.now
---@return string? message nil if the time is up, or the other side has ended
function Worker:receive(deadline)
    local message = self:take()
    while not (message or self.ending) and host.now() < deadline do
        Worker.wait { self }
        message = self:take()
    end
    return message
end

---Ends the child, and whatever it has started.
function Worker:stop()
    self:read_output()
    self.ending = self.ending or self.link:close()
end

return Worker
