-- The pictures of the tutorial, from the tutorial's own text:
--
--     gcfe scripts/paper/tutorial.lua docs/figures
--
-- Its examples run in order, and each plot becomes the next picture that the page shows.
local here = arg[0]:match("^(.-)[^/]*$")
package.path = here .. "?.lua;" .. package.path
local destination = require "gcfe.plots.destination"
local paper = require "common"

local page <close> = assert(io.open(here .. "../../docs/tutorial.md"))
local text = page:read("a")
local next_name = text:gmatch("%(figures/(tutorial%-[%w-]+)%.png%)")

function destination.inline(png)
    local name = assert(next_name(), "the tutorial has a plot with no picture")
    local file <close> = assert(io.open(paper.figure(name), "wb"))
    assert(file:write(png))
end

for example in text:gmatch("```lua\n(.-)```") do
    assert(load(example, "=tutorial"))()
end
assert(not next_name(), "the tutorial has a picture that no plot made")
