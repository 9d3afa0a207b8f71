//! Holds the Rust side of everything shared with the shaders against the compiled SPIR-V.

use std::{collections::BTreeMap, mem::offset_of};

use rspirv::{
    dr::{Instruction, Module, Operand},
    spirv::{Decoration, ExecutionMode, Op, Word},
};

use super::*;
use crate::render::{shaders::EMBEDDED, variant::Variant};

fn modules() -> impl Iterator<Item = (&'static str, Module)> {
    EMBEDDED.iter().map(|&(name, spirv)| (name, rspirv::dr::load_bytes(spirv).unwrap()))
}

/// The operands that follow `prefix`, in each instruction with this opcode that begins so.
fn after<'a>(instructions: &'a [Instruction], opcode: Op, prefix: &[Operand]) -> Vec<&'a [Operand]> {
    let matching = instructions.iter().filter(|instruction| instruction.class.opcode == opcode);
    matching.filter_map(|instruction| instruction.operands.strip_prefix(prefix)).collect()
}

fn named(module: &Module, name: &str) -> Vec<Word> {
    let names = after(&module.debug_names, Op::Name, &[]).into_iter();
    names
        .filter(|operands| operands[1].unwrap_literal_string() == name)
        .map(|operands| operands[0].unwrap_id_ref())
        .collect()
}

fn decoration(module: &Module, id: Word, kind: Decoration) -> Option<usize> {
    let found = after(&module.annotations, Op::Decorate, &[Operand::IdRef(id), Operand::Decoration(kind)]);
    found.first().map(|operands| operands[0].unwrap_literal_bit32() as usize)
}

/// Empty for a struct that lives only in a shader's own variables.
fn member_offsets(module: &Module, id: Word) -> BTreeMap<&str, usize> {
    let members = after(&module.debug_names, Op::MemberName, &[Operand::IdRef(id)]);
    let offset = |member: &Operand| {
        let prefix = [Operand::IdRef(id), member.clone(), Operand::Decoration(Decoration::Offset)];
        Some(after(&module.annotations, Op::MemberDecorate, &prefix).first()?[0].unwrap_literal_bit32() as usize)
    };
    members.into_iter().filter_map(|member| Some((member[1].unwrap_literal_string(), offset(&member[0])?))).collect()
}

fn check(name: &str, size: usize, fields: &[(&str, usize)]) {
    let mut uses = 0;
    for (shader, module) in modules() {
        for id in named(&module, name).into_iter().filter(|&id| !member_offsets(&module, id).is_empty()) {
            assert_eq!(member_offsets(&module, id), BTreeMap::from_iter(fields.iter().copied()), "{name} in {shader}");
            let is_array_of_it = |array: &&Instruction| {
                matches!(array.class.opcode, Op::TypeArray | Op::TypeRuntimeArray)
                    && array.operands[0] == Operand::IdRef(id)
            };
            for array in module.types_global_values.iter().filter(is_array_of_it) {
                let stride = decoration(&module, array.result_id.unwrap(), Decoration::ArrayStride);
                assert_eq!(stride, Some(size), "the stride of {name} in {shader}");
            }
            uses += 1;
        }
    }
    assert!(uses > 0, "no shader lays out {name}");
}

macro_rules! check {
    ($name:ident: $($field:ident)*) => {
        check(stringify!($name), size_of::<$name>(), &[$((stringify!($field), offset_of!($name, $field))),*])
    };
}

#[test]
fn every_field_is_where_the_shaders_expect_it() {
    check!(Frame: view_projection eye exposure ambient everywhere_lights cluster_count slice_scale slice_bias
        lod_error cascade_count);
    check!(Draw: model color opacity ambient shininess diffuse alpha_cutoff specular bump_strength emissive
        has_levels);
    check!(Light: position inverse_range direction kind ambient cone_masks_ambient diffuse cos_inner specular
        cos_outer attenuation first_shadow_map);
    check!(ShadowMap: view_projection texel_size is_cube_face caster);
    check!(Caster: model view_projection opacity alpha_cutoff);
    check!(Placement: transform center radius step_x scale step_y first_level step_z level_count count);
    check!(Level: index_count instance_count first_index vertex_offset first_instance finer_levels written error);
    check!(Instance: transform identity);
    check!(Viewer: planes eye error_slope error_floor run_count level_count);
    check!(Screen: points_to_clip picture_origin);
}

#[test]
fn a_level_begins_with_an_indirect_draw() {
    use ash::vk::DrawIndexedIndirectCommand as Command;
    macro_rules! same {
        ($($field:ident)*) => { $(assert_eq!(offset_of!(Level, $field), offset_of!(Command, $field));)* };
    }
    same!(index_count instance_count first_index vertex_offset first_instance);
}

#[test]
fn every_specialisation_constant_has_its_fields_number() {
    macro_rules! fields {
        ($($($path:ident).+),*) => { [$((stringify!($($path).+), offset_of!(Variant, $($path).+))),*] };
    }
    let fields = fields!(
        look.view,
        look.blinn_phong,
        look.backlit_specular,
        look.tone_map,
        lights.unrolled_lights,
        lights.unrolled_traits,
        lights.looped_traits,
        lights.lights_through_views,
        material.maps,
        material.alpha_mode,
        material.tint_specular,
        material.double_sided,
        material.vertex_colors,
        needs_identity,
        window_is_srgb
    );
    assert_eq!(4 * fields.len(), size_of::<Variant>());
    let modules: Vec<_> = modules().collect();
    for (path, offset) in fields {
        let name = path.rsplit('.').next().unwrap().trim().to_uppercase();
        let ids = |(_, module): &(_, Module)| decoration(module, *named(module, &name).first()?, Decoration::SpecId);
        let ids: Vec<_> = modules.iter().filter_map(ids).collect();
        assert!(!ids.is_empty() && ids.iter().all(|&id| 4 * id == offset), "{name}: {ids:?}");
    }
}

#[test]
fn shared_constants_agree() {
    let (_, cull) = modules().find(|(name, _)| *name == "cull_count.comp").unwrap();
    let prefix = [cull.entry_points[0].operands[1].clone(), Operand::ExecutionMode(ExecutionMode::LocalSize)];
    assert_eq!(after(&cull.execution_modes, Op::ExecutionMode, &prefix)[0][0], Operand::LiteralBit32(CULL_GROUP_SIZE));

    // Plain constants are folded away, so these are looked for in the source that the SPIR-V carries.
    let sources = String::from_iter(EMBEDDED.iter().map(|(_, spirv)| String::from_utf8_lossy(spirv)));
    for line in [
        format!("const uint RUN_LENGTH = {RUN_LENGTH};"),
        format!("const uint MOST_UNROLLED_LIGHTS = {MOST_UNROLLED_LIGHTS};"),
        format!("ShadowMap shadow_maps[{MOST_SHADOW_MAPS}];"),
        format!("const uint POINT = {POINT}, SPOT = {SPOT}, DIRECTIONAL = {DIRECTIONAL};"),
        format!("const uint CASTS = {CASTS};"),
    ] {
        assert!(sources.contains(&line), "no shader has `{line}`");
    }
}
