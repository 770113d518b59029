---@meta gcfe.c.particles
-- The types of bind_particles.c. particles/particle.h and release.h explain the fields.

local particles = {}

---@alias Swarm string[] the packed states of some particles; replaced, never edited
---@alias Record string packed events, by rising number of the particle

---@class ParticleStatus
---@field fate string?
---@field light boolean
---@field drift number
---@field step_error number

---@param core Core
---@param r number
---@param theta number
---@param phi number
---@return number? rho nil if the slice does not hold that r
---@return number least r that it holds
---@return number most
function particles.find(core, r, theta, phi) end

---@param core Core
---@param number integer
---@param release table rho, theta and phi; and velocity, or circular and clockwise
---@return string? particle
---@return Record|string event or why it cannot be let go
---@return number[] velocity
function particles.release(core, number, release) end

---@param core Core
---@param swarm Swarm
---@return Swarm swarm on the present slice
---@return Record events
---@return integer flying
---@return number correction
function particles.advance(core, swarm) end

particles.hand_over = particles.advance

---@param particle any one of a swarm
---@return ParticleStatus? status nil if it is none
function particles.status(particle) end

return particles
