-- Made the files format3_*.h5, and printed the numbers of restart_test.lua. Run it in this folder.
-- Once a format is released, its files are never written again. A new format gets new files.
for name, run in pairs(dofile "format3.lua") do
    local sim = run.make()
    sim:save("format3_" .. name .. ".h5")
    print(name, table.concat(run.go_on(sim), ", "))
end
