-- Every numerical result of Beyer, Frauendiener, Stevens and Whale, "The numerical initial boundary
-- value problem for the generalized conformal field equations":
--
--     gcfe scripts/paper/all.lua [--coarse] [FOLDER]
package.path = arg[0]:match("^(.-)[^/]*$") .. "?.lua;" .. package.path
local paper = require "common"

local began = os.time()
for _, name in ipairs { "kottler", "noise", "minkowski", "schwarzschild", "radius" } do
    dofile(arg[0]:match("^(.-)[^/]*$") .. name .. ".lua")
    collectgarbage()
end
print(("\nThe figures are in %s; the whole set took %d s."):format(paper.folder, os.time() - began))
