std = "lua54"
max_line_length = 100
exclude_files = { "build*/**" }
files["scripts"] = { read_globals = { "gcfe", "help" } }
files["tests"] = { read_globals = { "gcfe", "help" } }
-- Declarations for LuaLS have no bodies, so nothing in them is used.
files["**/*.d.lua"] = { unused = false, unused_args = false, ignore = { "241" } }
