-- Colour, where the terminal and the user want it.
local host = require "gcfe.c.host"

local style = {}

local CODES = { heading = "1", prompt = "1;32", pause = "1;33", error = "31" }

---@param descriptor integer where the text is going: 1 for stdout, 2 for stderr
---@param role "heading"|"prompt"|"pause"|"error"
---@param text string
---@return string
function style.paint(descriptor, role, text)
    local wanted = host.isatty(0) and host.isatty(descriptor)
        and (os.getenv("NO_COLOR") or "") == "" and (os.getenv("TERM") or "dumb") ~= "dumb"
    return wanted and ("\27[%sm%s\27[0m"):format(CODES[role], text) or text
end

return style
