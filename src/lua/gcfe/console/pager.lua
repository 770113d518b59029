-- Text that may be longer than the screen.
local gnuplot = require "gcfe.c.gnuplot"
local host = require "gcfe.c.host"

local pager = {}

local NOT_FOUND = 127 -- the shell's status

-- less keeps the colours, leaves the text on the screen, and says how to get out.
local DEFAULT = [[command -v less >/dev/null || exec more
exec less -RX '-Ps?eq returns to the prompt:Space shows more, q returns to the prompt.']]

---@param text string
---@return boolean
local function is_too_long(text)
    local _, rows = gnuplot.screen_size()
    return rows ~= nil and host.isatty(0) and host.ranks == 1
        and (os.getenv("TERM") or "dumb") ~= "dumb" and select(2, text:gsub("\n", "")) + 3 > rows
end

---Prints text, through the program that PAGER names if its top would scroll away.
---@param text string
function pager.print(text)
    local command = os.getenv("PAGER") or DEFAULT
    if command:find("%S") and is_too_long(text) then
        io.stdout:flush()
        local pipe = io.popen(command, "w")
        if pipe then
            pipe:setvbuf("no") -- or a failed flush would hide the status
            -- Another pager may not know the colours.
            pipe:write(command == DEFAULT and text or text:gsub("\27%[[%d;]*m", ""), "\n")
            if select(3, pipe:close()) ~= NOT_FOUND then
                return
            end
        end
    end
    print(text)
end

return pager
