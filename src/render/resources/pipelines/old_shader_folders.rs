//! Tells someone who has changed an earlier release's shaders where that code is now.

use std::{fmt::Write, path::Path};

use crate::Error;

struct Release {
    /// A file that only its `shaders` folder has.
    telltale: &'static str,
    /// Its files, each with the place of that code today.
    moves: &'static [(&'static str, &'static str)],
    other_files: &'static str,
}

const RELEASES: [Release; 2] = [
    Release {
        telltale: "phong.frag",
        moves: &[
            ("lighting.glsl", "brdf/phong.glsl, lights/light.glsl, forward/lighting.glsl"),
            ("phong.vert, phong.frag", "forward/per_fragment.vert, forward/per_fragment.frag"),
            ("gouraud.vert, gouraud.frag", "forward/per_vertex.vert, forward/per_vertex.frag"),
            ("pixel.glsl", "forward/output.glsl, tone_mapping/curves.glsl, debug/views.glsl"),
            ("surface.glsl", "forward/read_surface.glsl"),
            ("vertex.glsl", "forward/transform_vertex.glsl"),
            ("maps.glsl", "common/material.glsl"),
            ("lights.glsl", "lights/light.glsl, fast_lights/software_drivers.glsl"),
            ("all_lights.glsl", "fast_lights/sum.glsl, fast_lights/unrolled.glsl"),
            ("common.glsl", "common/math.glsl"),
            ("variant.glsl", "common/specialization.glsl"),
            ("present.vert", "common/full_screen.vert"),
            ("cull_count.comp", "culling/classify.comp"),
            ("cull_offsets.comp, cull_write.comp", "culling/offsets.comp, culling/write.comp"),
            ("cull_run.glsl", "culling/run.glsl"),
        ],
        other_files: "Every other file has kept its name, and is in the folder of its feature.",
    },
    Release {
        telltale: "forward/phong.frag",
        moves: &[
            ("forward/phong.vert, .frag", "forward/per_fragment.vert, forward/per_fragment.frag"),
            ("forward/gouraud.vert, .frag", "forward/per_vertex.vert, forward/per_vertex.frag"),
            ("forward/fragment.glsl", "forward/read_surface.glsl"),
            ("forward/vertex.glsl", "forward/transform_vertex.glsl"),
            ("forward/tone_map.glsl", "tone_mapping/curves.glsl"),
            ("common/lit.glsl", "forward/lighting_includes.glsl"),
            ("lights/buffer.glsl", "lights/light.glsl, fast_lights/software_drivers.glsl"),
            ("lights/loop.glsl", "fast_lights/sum.glsl, fast_lights/unrolled.glsl"),
            ("lights/clusters.glsl", "clusters/clusters.glsl"),
            ("environment/screen.vert", "common/full_screen.vert"),
            ("present/present.vert", "common/full_screen.vert"),
        ],
        other_files: "Every other file has kept its path. Do not copy one whole, since the numbers of bindings have changed.",
    },
];

/// The error for a folder that lacks the shader `missing`.
pub fn explain(folder: &Path, missing: &str) -> Error {
    let Some(release) = RELEASES.iter().find(|release| folder.join(release.telltale).is_file()) else {
        return Error::in_file(
            folder,
            format_args!("it has no {missing}; give a copy of this version's `shaders` folder"),
        );
    };
    let mut message = format!(
        "{}: these shaders are from an older Tealight. Copy this version's `shaders` folder, and make your changes \
        again there.\n  {:<36}is now in\n",
        folder.display(),
        "what was in"
    );
    for (old, new) in release.moves {
        let _ = writeln!(message, "  {old:<36}{new}");
    }
    Error::with_lines(&(message + release.other_files))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_move_leads_to_a_file_that_exists() {
        let shaders = Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders");
        for release in RELEASES {
            assert!(!shaders.join(release.telltale).exists());
            for file in release.moves.iter().flat_map(|(_, new)| new.split(", ")) {
                assert!(shaders.join(file).is_file(), "{file}");
            }
        }
    }
}
