std = "lua54"
max_line_length = 100
exclude_files = { "build*/**" }
files["scripts"] = { read_globals = { "gcfe", "help" } }
files["tests"] = { read_globals = { "gcfe", "help" } }
