---@meta gcfe.c.store
-- The types of the binding in bind_store.c and bind_output.c. This file is never run.
--
-- Every rank makes each call and gets the same error; rank 0 alone touches the file. A file
-- replaces an older one whole, or not at all.

local store = {}

---@param core Core
---@param path string
---@param log string[]
---@param signal Row[]?
---@param monitors string[]
---@param events Record? of all the particles
function store.save(core, path, log, signal, monitors, events) end

---@param path string
---@return Core core
---@return string[] log
---@return string[]? signal packed rows, of the file's own format
---@return string[] monitors
---@return Record events
function store.load(path) end

---Gives a second name to a run's file that is about to be replaced. Only rank 0 gets results.
---@param path string
---@return "checkpoint"|"recording"|nil kind
---@return string? kept that name, if it could get one
function store.rescue(path) end

---A string has a fixed length in the file, unless it is given as `variable`.
---@alias Attributes table<string, number|string|{variable: string}>

---@class Dataset
---@field name string
---@field group string?
---@field attributes Attributes?
---@field rows (number[]|string)[]|fun(): (number[]|string)[]|nil with none, it is a group

---@param path string
---@param datasets Dataset[]
---@param attributes Attributes? of the file
function store.save_waveform(path, datasets, attributes) end

---@class RecordingLayout
---@field nrho integer the points of a row
---@field shells integer how many to write at a time
---@field branch integer of the last row, if the file is appended to; likewise s and steps
---@field s number
---@field steps number
---@field fingerprint number of its initial data, or 0

---@param core Core
---@param path string
---@param names string[]
---@param mode "new"|"overwrite"|"append"
---@param anchored boolean whether the run has been handed over to the anchored gauge
---@param fingerprint number of its initial data, or 0
---@return Recording
---@return RecordingLayout
function store.recording(core, path, names, mode, anchored, fingerprint) end

---@class Recording
local Recording = {}

---Puts whole shells of a field into the coming row.
---@param name string
---@param first integer the first shell, from 0
---@param re number[]
---@param im number[]? for a complex field
function Recording:write(name, first, re, im) end

---@param core Core
---@param branch integer
---@param anchored boolean
---@param rho number[]
function Recording:commit(core, branch, anchored, rho) end

function Recording:close() end

---@param path string
---@return TextFile file to be closed
function store.text(path) end

---@class TextFile
local TextFile = {}

---@param text string
function TextFile:write(text) end

---Gives the file its name.
function TextFile:commit() end

return store
