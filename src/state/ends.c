#include "state/ends.h"

const End boundary_end = {"boundary", .first_mode = "preserving"};
const End mirror_end = {"mirror", .first_mode = "reflecting"};
const End cylinder_end = {"cylinder", .first_mode = "none",
                          .uncrossed = "the cylinder at spacelike infinity"};
const End excised_end = {"excised", .first_mode = "preserving", .excised = true};
const End null_scri_end = {"null scri", .first_mode = "preserving", .on_scri = true};
const End centre_end = {"centre", .first_mode = "none", .uncrossed = "the centre", .open = true};
const End timelike_scri_end = {"timelike scri", .first_mode = "preserving", .on_scri = true};

const End *options_end(const SimOptions *options, Side side) {
    if (side == SIDE_LEFT)
        return options->centre ? &centre_end : options->throat ? &mirror_end : &boundary_end;
    return options->cylinder ? &cylinder_end : &boundary_end;
}
