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

local ROUNDING = 1e-11 -- a constraint below this has no order

local function quantile(values, fraction)
    table.sort(values)
    return values[math.ceil(fraction * #values)]
end

-- bad / good at each point where the violation has arrived: bad is within 100 of its peak.
local function factors(bad, good)
    local peak, ratios = math.max(table.unpack(bad)), {}
    for i = 1, #bad do
        ratios[#ratios + 1] = bad[i] >= peak / 100 and bad[i] / good[i] or nil
    end
    return ratios
end

-- The order at each point of the coarser grid where the error is above rounding.
local function orders(coarser, finer)
    local found = {}
    for i = 1, #coarser do
        if coarser[i] > ROUNDING then
            found[#found + 1] = math.log(coarser[i] / finer[2 * i - 1], 2)
        end
    end
    return found
end

-- Runs, prints and draws the study of G, and keeps every constraint at the last time.
local function study_of(name, mode, make, times)
    local title, constraints = ("%s, %s boundary"):format(name, mode), {}
    local study = gcfe.converge {
        nrho = paper.nrho, at = times, quantity = "G",
        make = function(nrho)
            local sim = make(nrho, mode)
            sim:every({ ds = times[#times] }, function()
                constraints[#constraints + 1] = sim:constraints()
            end)
            return sim
        end,
    }
    paper.heading(title)
    print(study)
    paper.must(study:plot {
        title = title, range = { 1e-13, 10 }, size = { 960, 640 },
        file = paper.figure(name:lower() .. "-" .. mode),
    })
    return study, constraints
end

-- The convergence of the constraints with and without the preserving boundary, and the factor
-- between them. `make(nrho, mode)` builds a run.
function paper.compare_boundaries(name, make, times)
    local bad, bad_families = study_of(name, "dissipative", make, times)
    local good, good_families = study_of(name, "preserving", make, times)
    local n = #paper.nrho

    paper.heading(("%s, G at nrho = %d"):format(name, paper.nrho[n]))
    print("         median order   factor that the preserving boundary gains")
    print("  time   on the equator     in rms   median on the equator   top tenth")
    for k, s in ipairs(times) do
        local finest = good.profiles[k][n].error
        local order = quantile(orders(good.profiles[k][n - 1].error, finest), 0.5)
        local gains = factors(bad.profiles[k][n].error, finest)
        print(("%6.2f   %14.2f   %8.1e   %21.1e   %9.1e"):format(s, order,
            bad.errors[k][n] / good.errors[k][n], quantile(gains, 0.5), quantile(gains, 0.9)))
    end

    paper.heading(("%s, every family's last order at s = %g"):format(name, times[#times]))
    print("          dissipative   preserving")
    for _, family in ipairs { "G", "torsion", "T", "Z", "J", "U", "gauge" } do
        local function order(runs)
            local coarser, finer = runs[n - 1][family].rms, runs[n][family].rms
            return coarser > ROUNDING and ("%.2f"):format(math.log(coarser / finer, 2)) or "zero"
        end
        print(("%-7s   %11s   %10s"):format(family, order(bad_families), order(good_families)))
    end
end

return paper
