-- The terms and symbols that the help and the manual take for granted. This one table gives
-- help("news"), the manual page's concepts and docs/reference/glossary.md; after a change, run
--     build/gcfe man/glossary.lua > docs/reference/glossary.md
--
-- A name with two meanings has two rows, and the second says how they are related.

---@class Term
---@field [1] string its heading
---@field names string what help knows it by, with commas between
---@field symbol string?
---@field gist string? a few words for the table of symbols, if the heading will not do
---@field about string
---@field formula string?
---@field size string? what is usual
---@field is_basic boolean? whether help("concepts") has it

local STANDARD = "In the standard run, "

local terms = {
    ---The runs that the usual sizes are from.
    RUNS = 'The "standard run" is gcfe.schwarzschild{} with gcfe.pulse{} from the right, at s = '
        .. '0.5, on the default 101 x 16 points. The "collision" is gcfe.brill_lindquist{m=1, '
        .. "separation=0.4}, followed to u = 80.",
}

---@type Term[]
terms.rows = {
    { "conformal factor", names = "Theta", symbol = "Θ", is_basic = true,
        about = "The factor that shrinks lengths, so that infinity fits on a grid. gcfe evolves "
            .. "Theta^2 times the physical metric. Theta is zero on scri, and where it is negative "
            .. "the grid has left the physical world. The angle theta is another thing.",
        formula = "Θ = Θ₀ + Z s + H s²/4 along each curve, before the hand-over",
        size = "Between 0 and 1 in the standard run. Far out it falls as 1/r." },
    { "scri", names = "null infinity", symbol = "ℐ⁺", gist = "scri, or null infinity",
        is_basic = true,
        about = "Null infinity, where light and gravitational waves end up, and where a distant "
            .. "detector sits. It is the surface Theta = 0, at a finite place on the grid. The "
            .. "word is the script I, read aloud. With a cosmological constant that surface is "
            .. "spacelike or timelike, and is still called scri." },
    { "time of a run", names = "s", symbol = "s", is_basic = true,
        about = "A parameter along the curves that the grid's points follow, not a clock's "
            .. "reading: a point can reach scri at a finite s. For a black hole it is an inverse "
            .. "length before the hand-over. Afterwards it is a length, and grows as u does." },
    { "radial coordinate", names = "rho", symbol = "ρ", is_basic = true,
        about = "The label of the curves that the grid's points follow, from the inner end of the "
            .. "grid, called left, to the outer, called right. The physical radius is the field r, "
            .. "which at one rho changes with s. After the hand-over, rho runs from 0, inside the "
            .. "hole, to 1 on scri." },
    { "Bondi time", names = "u, retarded time", symbol = "u", is_basic = true,
        about = "The time that a clock at scri shows. Waveforms are given against it. It is a "
            .. "length, like a mass, and is 0 on the first cut that follow_scri sees.",
        size = "One period of a Schwarzschild hole's ringing takes 16.8 times its mass." },
    { "units", names = "G, c", symbol = "G", gist = "Newton's constant, which is 1",
        is_basic = true,
        about = "Newton's constant G and the speed of light are 1, so a mass is also a length and "
            .. "a time. The m of \"u = 100 m\" is the hole's mass, not metres: for one solar mass "
            .. "it is 1.48 km, or 4.93 microseconds. The field G is a constraint, and unrelated." },
    { "mass of the hole", names = "m, M, mass", symbol = "m, M",
        about = "The mass that a constructor is given, as its option m. gcfe.qnm calls it mass, "
            .. "and plots write M.",
        size = "The default is 0.5 for gcfe.schwarzschild, which puts the horizon at r = 1." },
    { "harmonic", names = "l, m, mode, multipole", symbol = "l, m",
        gist = "the degree and the order of a harmonic",
        about = "A pattern on the sphere, of which any field there is a sum. The degree l says how "
            .. "fine it is, and the order m, from -l to l, how it turns with phi. Waves have l of "
            .. "2 or more. This m has nothing to do with the mass: it is meant wherever there is "
            .. "an l beside it, as in gcfe.pulse, gcfe.qnm and w:mode.",
        formula = "a mode varies as exp(i m φ)" },
    { "angles", names = "theta, phi", symbol = "θ, φ",
        about = "The usual angles on a sphere, in radians: theta runs from 0 at the north pole to "
            .. "pi, and phi goes around the axis. Theta with a capital is the conformal factor." },
    { "physical radius", names = "r, R, areal radius", symbol = "r",
        about = "The radius that a sphere's area gives it. R is the same for the rescaled metric.",
        formula = "r = |R| / Θ, and a round sphere has the area 4π r²",
        size = "A Schwarzschild hole's horizon has r = 2m, and scri has an infinite r." },
    { "spin", names = "a, angular momentum, J", symbol = "a",
        about = "A hole's angular momentum over its mass, which makes a length. Books write J for "
            .. "the angular momentum; the field J is a constraint, and unrelated.",
        size = "Between -m and m." },
    { "cosmological constant", names = "lambda, de Sitter, anti-de Sitter", symbol = "λ",
        about = "The curvature of empty space. Where it is positive, as in de Sitter space, scri "
            .. "lies in everyone's future. Where it is negative, as in anti-de Sitter space, scri "
            .. "is a wall that light reaches and comes back from.",
        formula = "Ricci tensor = λ times the metric, up to the sign of the convention" },

    { "slice", names = "initial data",
        about = "All the points with one value of s: space at one moment of the run. The first "
            .. "slice, with the fields on it, is the initial data." },
    { "cut", names = "",
        about = "The sphere in which a slice meets scri: the whole sky at one moment. The energy "
            .. "and the waves are read off there." },
    { "gauge", names = "conformal Gauss gauge, conformal geodesic",
        about = "The choice of coordinates, frame and conformal factor, on which nothing physical "
            .. "depends. A run starts in the conformal Gauss gauge, where each point of the grid "
            .. "follows a conformal geodesic: a curve much like a falling particle's, which can "
            .. "reach scri at a finite s. The fields gauge.* are constraints that watch it." },
    { "hand-over", names = "handover, anchored gauge, anchored",
        about = "The change of gauge that follow_scri makes soon after scri has come onto the "
            .. "grid. The first gauge's curves crowd together and would end the run. In the "
            .. "anchored gauge the grid's outer end stays on scri and its inner end inside the "
            .. "hole, so a hole that has settled looks the same at all times, and the run can go "
            .. "on." },
    { "caustic", names = "",
        about = "A place where neighbouring curves of the grid cross. The coordinates fail there, "
            .. "though the space-time may be smooth." },
    { "apparent horizon", names = "horizon",
        about = "The outermost closed surface on a slice from which even outgoing light does not "
            .. "spread. It lies on or inside the event horizon, and its area gives the hole's "
            .. "mass.",
        formula = "irreducible mass = √(area / 16π)" },
    { "event horizon", names = "horizon",
        about = "The edge of the region from which no light ever reaches scri. It depends on the "
            .. "whole future, so a run finds the apparent horizon instead. They agree once the "
            .. "hole has settled." },
    { "throat", names = "",
        about = "The smallest sphere on the first slice of a black hole, where its outside joins a "
            .. "mirror image of itself. A grid that ends there can reflect." },
    { "spacelike and timelike infinity", names = "i0, i+, spacelike infinity, timelike infinity",
        symbol = "i⁰, i⁺",
        about = "Spacelike infinity is far away at one moment. Timelike infinity is the far future "
            .. "of whoever stays outside the hole. Scri runs from the one to the other." },
    { "Einstein's cylinder", names = "Einstein cylinder, centre, ball",
        about = "A space-time whose slices are all the same three-sphere. Flat, de Sitter and "
            .. "anti-de Sitter space each fit into a part of it once they are rescaled. A grid "
            .. "with a regular centre is a ball in it, and rho is the angle from that centre.",
        formula = "the metric is −dτ² + dρ² + sin²ρ dΩ²" },
    { "null slice", names = "tilt, turns null",
        about = "A slice that has somewhere become as steep as a light ray, and so is no longer "
            .. "space at one moment. That ends a run in the first gauge, soon after scri has "
            .. "arrived. A finer grid does not help, but follow_scri does." },
    { "excision", names = "excised",
        about = "Ending the grid inside a black hole's horizon. Nothing can come in from there, "
            .. "so that end needs no boundary condition, and the singularity is left out." },
    { "lapse and shift", names = "lapse, shift",
        about = "The part of a gauge that says how a point of the grid gets to the next slice. "
            .. "The lapse is how much time passes, and the shift how far it moves sideways." },
    { "shear", names = "sigma",
        about = "The rate at which a round bundle of light rays is deformed into an ellipse. On "
            .. "scri, the shear of the outgoing rays is half the strain, conjugated." },
    { "Penrose diagram", names = "penrose, conformal diagram",
        about = "A picture of a whole space-time, infinity included. Time goes up, light runs at "
            .. "45 degrees, and each point stands for a sphere." },
    { "ADM mass", names = "ADM",
        about = "The mass of the whole space-time, waves included, as read at spacelike infinity. "
            .. "It never changes. The letters stand for Arnowitt, Deser and Misner." },
    { "Bondi mass", names = "Bondi energy, Bondi, energy",
        about = "What is left of the ADM mass on a cut of scri, after the waves so far have gone. "
            .. "The Bondi energy can only fall. The mass is the energy in the frame at rest.",
        formula = "mass² = energy² − |momentum|²",
        size = "The collision loses 2.4e-6 of it after its first cut." },

    { "strain", names = "h", symbol = "h",
        about = "The fraction by which a passing wave stretches and squeezes a detector's arms. It "
            .. "falls as 1/r, so a waveform holds r times it, which is a length. Its real and "
            .. 'imaginary parts are the two polarizations. w:mode("h", l, m) gives it.',
        formula = "dh/du = −2 conj(news), and d²h/du² = −2 Ψ₄",
        size = "The collision's (2, 0) mode peaks at 0.010." },
    { "gauge one-form", names = "h, h0, h1, h2", symbol = "h",
        about = 'On the grid, as in sim:get("h", ...), h is the time part of the one-form that '
            .. "fixes the gauge, and h0 to h2 are its parts in space. It shares only its letter "
            .. "with the strain, which belongs to a waveform.",
        formula = "h = √2 dΘ/ds, before the hand-over",
        size = STANDARD .. "it is up to 0.6 in size." },
    { "news", names = "Bondi news", symbol = "N",
        about = "The rate at which the strain changes. It is what carries energy away: with no "
            .. 'news, the Bondi energy stays as it is. It is a pure number. w:mode("news", l, m) '
            .. "gives it.",
        formula = "news = −conj(dh/du) / 2, and −d energy/du = Σ |news_lm|² / 4π",
        size = "The collision's (2, 0) mode peaks at 0.0018." },
    { "Weyl spinor", names = "psi, psi0, psi1, psi2, psi3, psi4, physical, Weyl tensor",
        symbol = "ψ₀ … ψ₄", gist = "the rescaled Weyl spinor, on the grid",
        about = "The curvature of a vacuum, which is to say its tidal forces, as five complex "
            .. "numbers at each point. gcfe divides it by Theta, which keeps it finite on scri. "
            .. "psi0 is the ingoing wave, psi4 the outgoing one and psi2 the tide of the mass. "
            .. "sim:get gives them, in the frame of the grid.",
        formula = "the physical curvature is Θ³ ψ; Schwarzschild has only Θ³ ψ₂ = −m / r³",
        size = STANDARD .. "the largest sizes of psi0, psi2 and psi4 are 0.4, 4 and 0.009." },
    { "Psi_4 of a waveform", names = "psi4, Psi4", symbol = "Ψ₄",
        gist = "r times the outgoing curvature, on scri",
        about = 'In a waveform, as in w:mode("psi4", l, m), it is the curvature that a distant '
            .. "detector feels, times r. It is the grid's psi4 on scri, but taken in the "
            .. "detector's frame and against its clock, so the two differ by a factor and a tilt "
            .. "that depend on the gauge. Only this one can be compared between runs.",
        formula = "Ψ₄ = −(d²h/du²) / 2",
        size = "The collision's (2, 0) mode peaks at 0.0008." },
    { "quasinormal mode", names = "quasinormal, ringing, ringdown, omega, overtone, qnm",
        symbol = "ω", gist = "the complex frequency of a quasinormal mode",
        about = "A damped oscillation of a black hole that has been disturbed, like the note of a "
            .. "bell. Its complex frequency depends only on the hole. The real part is the pitch, "
            .. "and minus the imaginary part the rate of decay. Overtones, n = 1, 2, ..., decay "
            .. "faster. w:ringdown measures it, and gcfe.qnm gives it in theory.",
        formula = "the wave goes as exp(−i ω u)",
        size = "Schwarzschild's lowest, with l = 2, has ω m = 0.3737 − 0.0890i." },
    { "tail", names = "power law",
        about = "The faint signal that is left when the ringing has died away. It is wave that the "
            .. "curvature far from the hole has scattered, and it falls as a power of u." },
    { "memory", names = "",
        about = "The lasting change of the strain: after the wave has passed, a detector's free "
            .. "masses do not return to where they were." },
    { "kick", names = "recoil",
        about = "The velocity that a hole gains when its waves carry off more momentum to one side "
            .. "than to the other." },
    { "packet", names = "wave packet, advanced time",
        about = "A gravitational wave that comes in from far away, with a given energy and "
            .. "duration. Its shape is given against the advanced time v = t + r, which is "
            .. "constant along ingoing light." },
    { "reflection", names = "R, superradiance", symbol = "R",
        about = "The part of a packet's energy at one frequency that a hole sends back. A spinning "
            .. "hole returns more than it was given if the wave turns with it, but more slowly; "
            .. "that is superradiance. The frame's R is another thing.",
        size = "For l = 2 it falls from 0.95 to 0.02 as M ω goes from 0.3 to 0.5." },
    { "spin weight", names = "",
        about = "How a complex field's phase turns when the two directions along the sphere are "
            .. "rotated. Each weight has its own harmonics. psi0 to psi4 have the weights 2 to "
            .. "-2." },

    { "extrinsic curvature", names = "K, chi", symbol = "K, χ",
        about = "The rate at which neighbouring curves of the grid part or close in. chi is the "
            .. "same in the real triad. It grows without bound at a caustic.",
        formula = "K_ij = −√2 χ(σ_i, σ_j), and dχ_ab/ds = −χ_am χ_mb + P_ab − Θ E_ab",
        size = STANDARD .. "K is up to 0.9 in size." },
    { "connection", names = "gamma, W", symbol = "γ, W",
        about = "How the frame turns from one point of a slice to the next. W is the same in the "
            .. "real triad, less the turning that a unit sphere has by itself.",
        formula = "dW_ab/ds = −χ_am W_mb + Θ B_ab",
        size = STANDARD .. "gamma is up to 0.6 in size." },
    { "Schouten tensor", names = "P, Schouten", symbol = "P",
        about = "The part of the rescaled metric's curvature that is not the Weyl tensor. In a "
            .. "vacuum it comes of the rescaling, and of lambda.",
        formula = "dP_ab/ds = −χ_am P_mb − (dΘ/ds) E_ab + (h × B_a)_b",
        size = STANDARD .. "it is up to 1.3 in size." },
    { "Weyl connection", names = "f", symbol = "f", gist = "the one-form of the Weyl connection",
        about = "A rule of parallel transport that keeps angles but may change lengths. Its "
            .. "one-form f says how fast the unit of length changes across a slice.",
        formula = "df_a/ds = −χ_ab f_b + p_a",
        size = STANDARD .. "f is up to 0.3 in size." },
    { "frame", names = "triad, c0, c1, X, Y", symbol = "e_a",
        about = "The unit vectors in which all fields are measured: one along the grid's curves, "
            .. "and a triad across them. The metric follows from their components. A slice is "
            .. "spacelike while |n| < 1.",
        formula = "e_a = n_a ∂_s + c_a ∂_ρ + t_a ∂_θ + v_a ∂_φ / sin θ",
        size = STANDARD .. "|n| is under 0.1, and c about 1." },
    { "electric and magnetic parts", names = "E, B, tide", symbol = "E, B",
        gist = "the electric and magnetic parts of the rescaled Weyl tensor",
        about = "The Weyl tensor as two 3 x 3 matrices. E stretches and squeezes a body that falls "
            .. "freely, and B twists it.",
        formula = "E_11 − i B_11 = 2 ψ₂" },
    { "curvature invariants", names = "weylI, weylJ, kretschmann", symbol = "I, J",
        about = "Two numbers made of the Weyl spinor that are the same in every frame. The "
            .. "physical ones, Theta^6 I and Theta^9 J, grow without bound at a singularity.",
        formula = "I = ψ₀ ψ₄ − 4 ψ₁ ψ₃ + 3 ψ₂²",
        size = "Schwarzschild has Θ⁶ I = 3 m² / r⁶." },

    { "constraint", names = "constraints, violation",
        about = "One of Einstein's equations that holds on each slice by itself. The exact "
            .. "evolution keeps it at zero, so its size measures the numerical error. A small "
            .. "value alone proves little: what counts is that it falls when the grid is refined.",
        size = "At order 4, each should fall about tenfold when nrho doubles." },
    { "Weyl constraint", names = "G", symbol = "G",
        about = "The divergence of the Weyl spinor, like Gauss's law for an electric field. It is "
            .. "the constraint to watch, and the one that a boundary can violate. Hold it against "
            .. "the size of psi. It has nothing to do with Newton's constant.",
        formula = "G_j = −√2 ∇_1 ψ_j+1 + (∇_2 + i∇_3) ψ_j / √2 − (∇_2 − i∇_3) ψ_j+2 / √2",
        size = STANDARD .. "its rms is 1e-4, and with nrho = 201 it is 7e-6." },
    { "torsion constraint", names = "torsion",
        about = "It says that the connection is the one that belongs to the frame.",
        formula = "(curl n)_c − ε_cab χ_ab; curl c; curl t; curl v + cot θ v × t",
        size = STANDARD .. "its rms is 3e-6, and with nrho = 201 it is 4e-7." },
    { "constraint on f", names = "T", symbol = "T",
        about = "It ties the curl of the one-form f to the Schouten tensor.",
        formula = "T_c = (curl f)_c + ε_cab P_ab",
        size = STANDARD .. "its rms is 3e-8, and with nrho = 201 it is 2e-9." },
    { "Codazzi constraint", names = "Z, Codazzi", symbol = "Z",
        about = "It ties the curl of the extrinsic curvature to the magnetic part of the Weyl "
            .. "tensor. It does the work of the momentum constraint of other codes.",
        formula = "Z_cd = (curl χ)_cd + ε_cab (Ŵ_a × χ_b)_d − Θ B_cd − ε_cdb p_b",
        size = STANDARD .. "its rms is 3e-6, and with nrho = 201 it is 4e-7." },
    { "first rate of Theta", names = "Z", symbol = "Z", gist = "dΘ/ds on the first slice",
        about = "As an option of gcfe.slice, Z is the rate of the conformal factor on the first "
            .. "slice. It is a choice of gauge, and unrelated to the constraint.",
        formula = "Z = dΘ/ds at s = 0",
        size = "The black holes' constructors take 0." },
    { "Gauss constraint", names = "J", symbol = "J",
        about = "It ties the curvature of a slice to the electric part of the Weyl tensor. It does "
            .. "the work of the Hamiltonian constraint of other codes.",
        formula = "J_cd = (curl Ŵ)_cd + ε_cab (Ŵ_a × Ŵ_b − χ_a × χ_b)_d / 2 − Θ E_cd − P_dc "
            .. "+ δ_cd P_mm",
        size = STANDARD .. "its rms is 1e-5, and with nrho = 201 it is 1e-6." },
    { "constraint on P", names = "U", symbol = "U",
        about = "It ties the curl of the Schouten tensor to the Weyl tensor.",
        formula = "U.p_c = (curl p)_c − ε_cab (f_a p_b + χ_am P_bm) − B_cd h_d, and its like for P",
        size = STANDARD .. "its rms is 8e-7, and with nrho = 201 it is 7e-8." },
    { "gauge constraint", names = "gauge",
        about = "It says that the conformal factor and the one-form h, which are known in advance, "
            .. "still fit the fields that are evolved.",
        formula = "gauge.h_a = h_a − Θ f_a − e_a(Θ), and two more for its derivatives",
        size = STANDARD .. "its rms is 4e-6, and with nrho = 201 it is 3e-7." },
    { "boundary condition", names = "boundary, preserving, dissipative, reflecting",
        about = "The grid must end somewhere, and what comes in through an end must be given. Two "
            .. 'things do: the wave, and a slow mode. A "preserving" end picks the slow mode so '
            .. 'that G stays zero. A "dissipative" end holds it fixed, which lets a violation in. '
            .. 'A "reflecting" end is a mirror.' },
    { "slow mode", names = "characteristic, characteristic speed",
        about = "Each of psi0 to psi4 travels across the grid at its own characteristic speed. The "
            .. "waves psi0 and psi4 move at that of light, and psi2 stands still. The slow modes "
            .. "psi1 and psi3 move at half of it, and are not free: the constraint G fixes them." },

    { "radial resolution", names = "nrho, resolution",
        about = "The number of points from the left end of the grid to the right. It must resolve "
            .. "the shortest wave and the steepest field. Twice as many take two to four times as "
            .. "long. Run with two values: the digits in which they agree are the ones to trust.",
        formula = "the error falls as nrho to the power −order, or more slowly near the ends",
        size = "101 by default. At order 8, 41 to 61 are enough for a hole's ringing." },
    { "angular resolution", names = "ntheta, nphi, resolution, axisymmetry",
        about = "ntheta points from pole to pole carry the harmonics with l < ntheta. With nphi = "
            .. "1 nothing depends on phi, which is called axisymmetry; an order m needs nphi > "
            .. "2|m|. For smooth fields the error falls faster than any power of them.",
        size = "ntheta is 16 by default. A weak wave with l = 2 on a hole with no spin needs 5." },
    { "order of convergence", names = "order, convergence",
        about = "The power of the grid's spacing with which the error falls. The option order "
            .. "picks the differences in rho, and gcfe.converge measures what they reach.",
        formula = "order = log₂ of the error over that with half the spacing",
        size = "4 or 8. The steps in time have order 4." },
    { "Courant factor", names = "cfl, dt, time step",
        about = "A step in s is stable only if light crosses no more than about one cell of the "
            .. "grid in it. cfl is the fraction of that limit which is taken.",
        size = "0.5 by default. Much above 1, a run blows up." },
    { "numerical dissipation", names = "dissipation",
        about = "A term that damps ripples of the size of the grid's spacing, which are error and "
            .. "would grow. It leaves a wave that is well resolved almost alone.",
        size = "0.5 by default." },
    { "test particle", names = "geodesic, world line",
        about = "A body that falls freely, and is too light to change the space-time. Its path "
            .. "through space and time, or world line, is a geodesic. sim:particle makes one." },
    { "proper time", names = "tau", symbol = "τ",
        about = "The time that a particle's own clock shows. Light has none, and an affine "
            .. "parameter stands in for it.",
        size = "A fall from rest at r = 10 m reaches the horizon after 33.7 m." },
    { "tide", names = "tidal tensor, geodesic deviation",
        about = "The part of gravity that a falling body still feels: its neighbours accelerate "
            .. "toward it or away. It is the electric part E of the physical Weyl tensor.",
        formula = "d²x_a/dτ² = −E_ab x_b + λ x_a / 3, for a neighbour at the distance x",
        size = "(−2, 1, 1) m/r³ along r, θ and φ, in a radial fall." },
}

---@param term Term
---@param word string
---@return boolean
local function is_called(term, word)
    local function plain(name) -- a symbol's case matters, and a word's does not
        return #name > 5 and name:lower():gsub("[-_ ]", ""):gsub("s$", "") or name
    end
    for name in (term[1] .. "," .. term.names):gmatch(" *([^,]+)") do
        if plain(name) == plain(word) or name .. "s" == word or term.symbol == word then
            return true
        end
    end
    return false
end

---@param word string
---@return Term[]
function terms.named(word)
    local found = {}
    for _, term in ipairs(terms.rows) do
        found[#found + 1] = is_called(term, word) and term or nil
    end
    return found
end

return terms
