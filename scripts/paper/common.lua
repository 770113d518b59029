-- What the scripts in this folder share. Each is run as
--
--     gcfe scripts/paper/NAME.lua [--coarse] [FOLDER]
--
-- and writes its figures into FOLDER, "figures" by default. With --coarse the grids are small.
local paper = { folder = "figures" }

for _, word in ipairs(arg) do
    if word == "--coarse" then
        paper.coarse = true
    elseif word:find("^%-") then
        error(("unknown option %s; usage: gcfe %s [--coarse] [FOLDER]"):format(word, arg[0]), 0)
    else
        paper.folder = word
    end
end
if not os.execute(("mkdir -p '%s'"):format(paper.folder:gsub("'", [['\'']]))) then
    error("cannot make the folder " .. paper.folder, 0)
end

function paper.figure(name)
    return ("%s/%s.png"):format(paper.folder, name)
end

-- A plot that fails only warns, but here the figures are the point.
function paper.must(drawn)
    if drawn == false then
        error("a figure could not be made", 2)
    end
end

function paper.heading(text)
    print(("\n%s\n%s"):format(text, ("="):rep(#text)))
end

-- The paper's 25 to 400 intervals.
paper.nrho = paper.coarse and { 26, 51 } or { 26, 51, 101, 201, 401 }

-- The median of bad / good, over the points where bad is within a factor 100 of its peak.
local function typical_ratio(bad, good)
    local peak, ratios = math.max(table.unpack(bad)), {}
    for i = 1, #bad do
        if bad[i] >= peak / 100 then
            ratios[#ratios + 1] = bad[i] / good[i]
        end
    end
    table.sort(ratios)
    return ratios[(#ratios + 1) // 2]
end

-- The convergence of G with and without the preserving boundary, and the factor between them.
-- `make(nrho, mode)` builds a run.
function paper.compare_boundaries(name, make, times, range)
    local studies = {}
    for _, mode in ipairs { "dissipative", "preserving" } do
        paper.heading(("%s, %s boundary"):format(name, mode))
        studies[mode] = gcfe.converge {
            make = function(nrho)
                return make(nrho, mode)
            end,
            nrho = paper.nrho, at = times, quantity = "G",
        }
        print(studies[mode])
        paper.must(studies[mode]:plot {
            title = ("%s, %s boundary"):format(name, mode), range = range, size = { 960, 640 },
            file = paper.figure(name:lower() .. "-" .. mode),
        })
    end

    local bad, good, finest = studies.dissipative, studies.preserving, #paper.nrho
    print(("\nAt nrho = %d the preserving boundary lowers G by"):format(paper.nrho[finest]))
    print("     s        rms   along the equator")
    for k, s in ipairs(times) do
        print(("%6.2f   %8.1e   %8.1e"):format(s, bad.errors[k][finest] / good.errors[k][finest],
            typical_ratio(bad.profiles[k][finest].error, good.profiles[k][finest].error)))
    end
end

return paper
