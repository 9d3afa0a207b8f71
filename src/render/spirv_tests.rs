//! Holds the Rust side of everything shared with the shaders against the compiled SPIR-V.

use std::{
    collections::{BTreeMap, BTreeSet},
    mem::offset_of,
    process::Command,
    sync::{Arc, LazyLock},
};

use ash::vk::{DescriptorType, ShaderStageFlags};
use bitflags::Flags;
use include_dir::{Dir, include_dir};
use rspirv::{
    dr::{Instruction, Module, Operand},
    spirv::{Decoration, Dim, ExecutionMode, Op, StorageClass, Word},
};

use crate::render::{
    effects::{
        indirect_light::{
            g_buffer,
            irradiance_probes::{self, shader_types::*},
            reflections::UNTRACED_ROUGHNESS,
            shader_types::*,
            work,
        },
        shadows::MAX_SHADOW_MAPS,
    },
    rays::{
        path_tracer::{self, shader_types::*},
        scene::{map_slots::MapSlots, shader_types::*},
    },
    resources::{
        bindings::*,
        pipelines::{CALLING_BRDF_FILES, EMBEDDED},
        shader_types::*,
        specialization::Specialization,
    },
    speed::{
        culling::shader_types::*, fast_lights::software_drivers::TEXELS_PER_LIGHT, light_tree::grid::CutGrid,
        occlusion_culling::shader_types::*,
    },
};
use crate::{
    brdf,
    glsl::{ShaderFolder, Target},
    gpu,
};

/// The shaders for software drivers have all that those for GPUs have, and a little more.
fn modules() -> impl Iterator<Item = (&'static str, Module)> {
    type NamedSpirv = (&'static str, Arc<[u8]>);
    static WITH_BRDF_FILES: LazyLock<[NamedSpirv; CALLING_BRDF_FILES.len()]> = LazyLock::new(|| {
        let target = |name| Target { name, is_for_software_driver: true, has_brdf_files: true };
        CALLING_BRDF_FILES.map(|name| (name, ShaderFolder::default().spirv(target(name)).unwrap().unwrap()))
    });
    let embedded = EMBEDDED.iter().map(|shader| (shader.name, shader.for_software_drivers.with_source));
    let all = embedded.chain(WITH_BRDF_FILES.iter().map(|(name, spirv)| (*name, &**spirv)));
    all.map(|(name, spirv)| (name, rspirv::dr::load_bytes(spirv).unwrap()))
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

pub fn check_struct(name: &str, size: usize, fields: &[(&str, usize)]) {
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

/// Checks that a struct has the same fields in the shaders, at the same offsets.
macro_rules! check {
    ($name:ident: $($field:ident)*) => {
        $crate::render::spirv_tests::check_struct(
            stringify!($name),
            size_of::<$name>(),
            &[$((stringify!($field), std::mem::offset_of!($name, $field))),*],
        )
    };
}
pub(crate) use check;

/// `check` as a test, for a file that has a struct of its own.
macro_rules! test_fields {
    ($($struct_and_fields:tt)*) => {
        #[test]
        fn every_field_is_where_the_shaders_expect_it() {
            $crate::render::spirv_tests::check!($($struct_and_fields)*);
        }
    };
}
pub(crate) use test_fields;

#[test]
fn every_field_is_where_the_shaders_expect_it() {
    check!(Frame: view_projection cluster_view_projection eye exposure ambient global_lights cluster_count slice_scale slice_bias
        lod_error cascade_count environment_intensity scene_min environment_cos scene_max environment_sin above_ground_min light_count above_ground_max
        rect_light_count pixel_size);
    check!(Draw: model material);
    check!(Material: color opacity ambient shininess diffuse has_lods specular metallic emissive roughness);
    check!(MapSettings: uv_transforms alpha_cutoff bump_strength occlusion_strength);
    check!(Light: position inverse_range direction kind ambient options diffuse cos_inner specular
        cos_outer attenuation first_shadow_map);
    check!(LayerUniforms: layer_uv_transforms factors);
    check!(Layers: specular_color specular_factor sheen_color sheen_roughness absorption thickness
        inverse_ior transmission clearcoat clearcoat_roughness clearcoat_normal clearcoat_bump_strength);
    check!(InstanceGroup: transform center radius step_x scale step_y first_lod step_z lod_count count batch_first_run
        half_size whole);
    check!(Lod: index_count first_index vertex_offset error first_instance finer_lods block_count first_block is_chunk);
    check!(DrawCommand: index_count instance_count first_index vertex_offset first_instance draw_count is_chunk);
    check!(Instance: transform instance_id);
    check!(CullView: planes eye error_slope error_floor uses_chunks);
    check!(Cull: first_view first_run end_run instance_mask max_distance lod_count scratch_count instance_count);
    check!(Occlusion: view_projection levels picture_size camera_view depth_step);
    check!(Reduce: level samples);
    check!(CutGrid: count slice_scale slice_bias);
    check!(HotSpot: direction power);
}

#[test]
fn every_field_for_ray_tracing_is_where_the_shaders_expect_it() {
    check!(TracedScene: root environment_leaf environment_intensity environment_cos environment_sin exposure light_node_count
        first_brdf_number);
    check!(Triangle: a vertex_a b vertex_b c vertex_c);
    check!(TracedVertex: normal tangent color uv);
    check!(TracedInstance: world_to_mesh mesh material flags light);
    check!(BvhNode: low link high);
    check!(TracedMap: uv_transform place reads_second_uv);
    check!(TracedMaterial: coefficients layers alpha_cutoff bump_strength map_bits first_brdf_number maps);
    check!(LightNode: center radius steady fading softening inverse_range axis cos_cone kind index parent rect first_triangle
        cell_count area_cdf shadow_radius cells_across);
    check!(TracePass: eye sample_index forward earlier_samples right max_bounces down sampling background shows_environment
        size first_band band_stride recorded_pixel near far);
    check!(PathStep: position instance throughput event light_so_far reaches_light to_light light_distance);
}

#[test]
fn every_field_for_indirect_light_is_where_the_shaders_expect_it() {
    check!(Indirect: eye exposure to_top_left pixel_width one_pixel_right final_gather_share one_pixel_down occlusion_radius first_probe
        cell_size probe_spacing probe_count probes_per_axis reflection_samples ambient g_buffer_size picture_size);
    check!(ProbeUpdate: subset filled_subsets ray_count is_first first_ray);
    check!(ProbeRay: direction finding light);
}

#[test]
fn a_draw_command_begins_with_an_indirect_draw() {
    use ash::vk::DrawIndexedIndirectCommand as Command;
    macro_rules! same {
        ($($field:ident)*) => { $(assert_eq!(offset_of!(DrawCommand, $field), offset_of!(Command, $field));)* };
    }
    same!(index_count instance_count first_index vertex_offset first_instance);
}

#[test]
fn every_specialisation_constant_has_its_number_and_is_given_a_value() {
    let mut in_shaders = BTreeSet::new();
    for (_, module) in modules() {
        for id in module.types_global_values.iter().filter_map(|item| item.result_id) {
            if let Some(number) = decoration(&module, id, Decoration::SpecId) {
                in_shaders.insert((number as u32, name_of(&module, id).to_owned()));
            }
        }
    }
    let table = Specialization::default().table();
    assert_eq!(in_shaders, BTreeSet::from_iter(table.into_iter().map(|(id, name, _)| (id, name.to_owned()))));
}

/// Without `SignedZeroInfNanPreserve` a driver may take both to be false, and Metal does.
#[test]
fn no_shader_relies_on_isnan_or_isinf() {
    for (shader, module) in modules() {
        assert!(!module.all_inst_iter().any(|item| matches!(item.class.opcode, Op::IsNan | Op::IsInf)), "{shader}");
    }
}

/// MoltenVK converts shaders with SPIRV-Cross, which makes a macro of each constant that is an array's length.
#[test]
fn metal_gets_no_array_whose_length_is_a_specialisation_constant() {
    let has_such_an_array = |name: &str, words: &[u32]| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytemuck::cast_slice(words)).unwrap();
        let output = Command::new("spirv-cross").args(["--msl", "--msl-version", "20400"]).arg(file.path()).output();
        let output = output.expect("spirv-cross is missing: run scripts/test, or see docs/testing.md");
        assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).contains("SPIRV_CROSS_CONSTANT_ID")
    };
    let mut lengths = Specialization::default().array_lengths();
    lengths.iter_mut().for_each(|length| length.value = 8);
    let mut found_before_freezing = 0;
    // MoltenVK has no ray queries.
    for shader in EMBEDDED.iter().filter(|shader| !shader.name.contains("RAY_QUERY")) {
        let words = gpu::spirv_words(shader.name, shader.for_gpus.optimized).unwrap();
        found_before_freezing += u32::from(has_such_an_array(shader.name, &words));
        assert!(!has_such_an_array(shader.name, &gpu::specialize::freeze(&words, &lengths)), "{}", shader.name);
    }
    assert!(found_before_freezing > 0, "this test no longer recognises such arrays");
}

/// glslang garbles any other letter in the source that it embeds, which makes the SPIR-V invalid.
#[test]
fn every_shader_is_written_in_ascii() {
    for (name, bytes) in ShaderFolder::built_in_files() {
        assert!(bytes.is_ascii(), "{name}");
    }
}

#[test]
fn shared_constants_agree() {
    let (_, cull) = modules().find(|(name, _)| *name == "speed/culling/classify.comp").unwrap();
    let prefix = [cull.entry_points[0].operands[1].clone(), Operand::ExecutionMode(ExecutionMode::LocalSize)];
    assert_eq!(
        after(&cull.execution_modes, Op::ExecutionMode, &prefix)[0][0],
        Operand::LiteralBit32(CULL_WORKGROUP_SIZE)
    );

    // Plain constants are folded away, so these are looked for in the source.
    let sources =
        String::from_iter(ShaderFolder::built_in_files().iter().map(|(_, text)| String::from_utf8_lossy(text)));
    for line in [
        format!("const uint TABLE_ROWS = {}, WORDS_IN_A_ROW = {};", brdf::ROWS, brdf::TABLE_WORDS / brdf::ROWS),
        format!("const float DEGREES_PER_ROW = {:?};", brdf::DEGREES_PER_ROW),
        format!("FIRST_PARAMETER = {}, MOST_PARAMETERS = {};", brdf::FIRST_PARAMETER, crate::limits::BRDF_PARAMETERS),
        format!("const float LEAST_N_DOT_V = {};", crate::shading::brdf_file::LEAST_N_DOT_V),
        format!("const uint RUN_LENGTH = {RUN_LENGTH};"),
        format!("const uint BLOCK_LENGTH = {BLOCK_LENGTH};"),
        format!("const uint NO_CHUNKS = {NO_CHUNKS:#x};"),
        format!("const uint LAST_CHUNKED_LOD = {};", crate::import::LAST_CHUNKED_LOD),
        format!("const int PYRAMID_LEVELS = {PYRAMID_LEVELS};"),
        format!("local_size_x = {PYRAMID_WORKGROUP_SIDE}, local_size_y = {PYRAMID_WORKGROUP_SIDE}"),
        format!("const uint MAX_HOT_SPOTS = {};", crate::import::MAX_HOT_SPOTS),
        format!("CullView views[{MAX_CULL_VIEWS}];"),
        format!("const uint MAX_UNROLLED_LIGHTS = {MAX_UNROLLED_LIGHTS};"),
        format!("const uint FIRST_MAP_SHIFT = {FIRST_MAP_SHIFT};"),
        format!("ShadowMap shadow_maps[{MAX_SHADOW_MAPS}];"),
        format!("const float OPAQUE_ALPHA = {OPAQUE_ALPHA};"),
        format!("mat2x3 layer_uv_transforms[{LAYER_MAPS}];"),
        format!("const uint TRANSMISSION_MAP = {FIRST_LAYER_MAP},"),
        format!("const float TABLE_SIDE = {}.0;", crate::shading::TABLE_SIDE),
        format!("const float DISC_FOR_SQUARE = {};", crate::scene::world_light::DISC_FOR_SQUARE),
        format!("const uint TEXELS_PER_LIGHT = {TEXELS_PER_LIGHT};"),
        format!("const uint CUT_GRID_WORDS = {};", size_of::<CutGrid>() / size_of::<u32>()),
        format!("const uint NOTHING = {NOTHING:#x};"),
        format!("const uint LINK_COUNT_SHIFT = {LINK_COUNT_SHIFT};"),
        format!(
            "const uint SURFACES_MASK = {SURFACES_MASK:#x}, CAMERA_ONLY_MASK = {CAMERA_ONLY_MASK:#x}, PLAIN_GLASS_MASK = {PLAIN_GLASS_MASK:#x}, NO_SHADOW_MASK = {NO_SHADOW_MASK:#x};"
        ),
        format!("const uint CELLS_ACROSS = {};", crate::import::MIN_CUBE_SIDE),
        format!("const uint PROBES_PER_ROW = {PROBES_PER_ROW}, PROBE_ROWS = {PROBE_ROWS};"),
        format!("const uint IRRADIANCE_SIDE = {IRRADIANCE_SIDE}, DISTANCE_SIDE = {DISTANCE_SIDE};"),
        format!("local_size_x = {PROBES_PER_WORKGROUP}) in;\n\n// There are four kinds of ray"),
        format!("BOUNCE_RAY_COUNT = {BOUNCE_RAY_COUNT}, DIRECT_RAY_COUNT = {DIRECT_RAY_COUNT},"),
        format!("EMISSIVE_RAY_COUNT = {EMISSIVE_RAY_COUNT};"),
        format!("const uint SUBSETS = {SUBSETS};"),
        format!("const uint HARMONICS = {HARMONICS};"),
        format!("UNTRACED_ROUGHNESS = {UNTRACED_ROUGHNESS};"),
        format!("const uint MOST_MIRRORS = {};", work::MOST_MIRRORS),
        format!("const uint MOST_GATHER_BOUNCES = {};", work::MOST_GATHER_BOUNCES),
        format!("SHADOW_RAYS = {};", work::SHADOW_RAYS),
        format!("const uint MOST_GLASS_SURFACES = {};", work::MOST_GLASS_SURFACES),
        format!("const uint RECORDED_PATHS = {};", super::rays::path_tracer::RECORDED_PATHS),
        format!("const uint MOST_RECORDED_STEPS = {MOST_RECORDED_STEPS};"),
        format!(
            "local_size_x = {WORKGROUP_SIDE}, local_size_y = {WORKGROUP_SIDE}) in;\n\nlayout(push_constant) uniform TracePass"
        ),
    ] {
        assert!(sources.contains(&line), "no shader has `{line}`");
    }
    assert_flags_are_defined::<LightFlags>(&sources);
    assert_flags_are_defined::<SurfaceFlags>(&sources);
    assert_flags_are_defined::<MapOptions>(&sources);
}

fn assert_flags_are_defined<T: Flags<Bits = u32>>(sources: &str) {
    for flag in T::FLAGS {
        let definition = format!(" {} = {:#x}", flag.name(), flag.value().bits());
        let is_defined = [",", ";"].iter().any(|end| sources.contains(&format!("{definition}{end}")));
        assert!(is_defined, "no shader has `{definition}`");
    }
}

fn name_of(module: &Module, id: Word) -> &str {
    after(&module.debug_names, Op::Name, &[Operand::IdRef(id)])[0][0].unwrap_literal_string()
}

/// A descriptor's name, which for a buffer is its block's, and its kind.
fn descriptor<'a>(module: &'a Module, variable: &Instruction) -> (&'a str, DescriptorType) {
    let definition = |id| module.types_global_values.iter().find(|item| item.result_id == Some(id)).unwrap();
    let mut pointee = definition(definition(variable.result_type.unwrap()).operands[1].unwrap_id_ref());
    if pointee.class.opcode == Op::TypeArray {
        pointee = definition(pointee.operands[0].unwrap_id_ref());
    }
    let [block, own] = [pointee, variable].map(|item| item.result_id.unwrap());
    match (variable.operands[0].unwrap_storage_class(), pointee.class.opcode) {
        (StorageClass::Uniform, _) => (name_of(module, block), DescriptorType::UNIFORM_BUFFER),
        (StorageClass::StorageBuffer, _) => (name_of(module, block), DescriptorType::STORAGE_BUFFER),
        (_, Op::TypeSampledImage) => (name_of(module, own), DescriptorType::COMBINED_IMAGE_SAMPLER),
        (_, Op::TypeSampler) => (name_of(module, own), DescriptorType::SAMPLER),
        (_, Op::TypeImage) if pointee.operands[1] == Operand::Dim(Dim::DimBuffer) => {
            (name_of(module, own), DescriptorType::UNIFORM_TEXEL_BUFFER)
        }
        (_, Op::TypeAccelerationStructureKHR) => (name_of(module, own), DescriptorType::ACCELERATION_STRUCTURE_KHR),
        // This operand is 1 for an image that is sampled, and 2 for one that is read and written directly.
        (_, Op::TypeImage) if pointee.operands[5] == Operand::LiteralBit32(2) => {
            (name_of(module, own), DescriptorType::STORAGE_IMAGE)
        }
        (_, Op::TypeImage) => (name_of(module, own), DescriptorType::SAMPLED_IMAGE),
        other => panic!("no binding is a {other:?}"),
    }
}

/// A binding as a shader declares it.
struct Declared {
    shader: &'static str,
    set: u32,
    number: u32,
    name: String,
    kind: DescriptorType,
    /// It is empty if the shader never reads the binding.
    read_in: ShaderStageFlags,
}

static DECLARED: LazyLock<Vec<Declared>> = LazyLock::new(|| {
    let mut declared = Vec::new();
    for (shader, module) in modules() {
        let stage = match shader {
            _ if shader.contains(".vert") => ShaderStageFlags::VERTEX,
            _ if shader.contains(".frag") => ShaderStageFlags::FRAGMENT,
            _ => ShaderStageFlags::COMPUTE,
        };
        for variable in module.types_global_values.iter().filter(|item| item.class.opcode == Op::Variable) {
            let id = variable.result_id.unwrap();
            let Some(set) = decoration(&module, id, Decoration::DescriptorSet) else { continue };
            let number = decoration(&module, id, Decoration::Binding).unwrap() as u32;
            let (name, kind) = descriptor(&module, variable);
            let is_read = module.all_inst_iter().any(|item| {
                matches!(item.class.opcode, Op::Load | Op::AccessChain | Op::FunctionCall)
                    && item.operands.contains(&Operand::IdRef(id))
            });
            let read_in = if is_read { stage } else { ShaderStageFlags::empty() };
            declared.push(Declared { shader, set: set as u32, number, name: name.to_owned(), kind, read_in });
        }
    }
    declared
});

/// Each `descriptor_set!` makes a test that calls this.
pub fn check_set(set: Set) {
    for binding in set.bindings {
        let is_it = |declared: &Declared| {
            (declared.set, declared.number, &*declared.name, declared.kind)
                == (set.number, binding.number, binding.name, binding.kind)
        };
        let is_read = DECLARED.iter().any(|declared| is_it(declared) && binding.stages.intersects(declared.read_in));
        assert!(is_read, "no shader reads {binding:?} in set {}", set.number);
    }
}

/// The sets are spread over the features' folders, so this looks for their lines in the source.
#[test]
fn every_binding_of_a_shader_is_in_a_set_with_its_name_kind_and_stage() {
    static SOURCES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/render");
    let mut rows = Vec::new();
    for (_, bytes) in crate::embedded::files_within(&SOURCES) {
        let mut set = "";
        for line in str::from_utf8(bytes).unwrap().lines() {
            match line.split_once(" = ") {
                Some((name, number)) if name.ends_with("_set") => set = number.trim_end_matches(" {"),
                Some((_, binding)) => rows.push(format!("set {set}: {binding}")),
                None => {}
            }
        }
    }
    for Declared { shader, set, number, name, kind, read_in } in &*DECLARED {
        let start = format!("set {set}: {number}, \"{name}\", {kind:?},");
        let stage = if read_in.is_empty() { String::new() } else { format!("{read_in:?}") };
        let is_listed = rows.iter().any(|row| row.strip_prefix(&start).is_some_and(|stages| stages.contains(&stage)));
        assert!(is_listed, "{shader} needs `{start} {stage}`");
    }
}

#[test]
fn the_shaders_for_gpus_declare_no_binding_that_only_software_drivers_have() {
    let only_on_software = DECLARED.iter().filter(|declared| declared.kind == ONLY_ON_SOFTWARE_DRIVERS);
    let names = BTreeSet::from_iter(only_on_software.map(|declared| &declared.name));
    assert_eq!(names.len(), 8);
    for shader in EMBEDDED {
        let module = rspirv::dr::load_bytes(shader.for_gpus.with_source).unwrap();
        for name in &names {
            assert!(named(&module, name).is_empty(), "{name} in {}", shader.name);
        }
    }
}

/// These are the layouts with more than a few bindings. The figures are from the table "Required Limits" of the Vulkan
/// specification.
#[test]
fn every_stage_of_a_gpus_layouts_is_within_what_all_devices_offer() {
    for layout in [LAYERED_LAYOUT, path_tracer::LAYOUT, irradiance_probes::LAYOUT, g_buffer::RAY_LAYOUT] {
        for stage in [ShaderStageFlags::VERTEX, ShaderStageFlags::FRAGMENT, ShaderStageFlags::COMPUTE] {
            let (images, samplers) = (layout.count(stage, &IMAGE_KINDS), layout.count(stage, &SAMPLER_KINDS));
            assert!(images <= 16 && samplers <= 16, "{stage:?}: {images} images, {samplers} samplers");
            assert!(layout.count(stage, &[DescriptorType::UNIFORM_BUFFER]) <= 12, "{stage:?}");
        }
    }
}

/// With more, Mesa 22's lavapipe overruns an array whenever it blits or resolves an image.
#[test]
fn a_fragment_shader_sees_no_more_than_36_images() {
    let bindings = LAYERED_LAYOUT.sets.iter().flat_map(|set| set.bindings);
    let images = bindings.filter(|binding| IMAGE_KINDS.contains(&binding.kind)).count();
    // The layers' maps are one binding.
    assert!(images - 1 + LAYER_MAPS <= 36, "{images}");
}

#[test]
fn the_layouts_for_rays_have_no_more_bindings_than_the_arrays_of_maps_leave_room_for() {
    for layout in [path_tracer::LAYOUT, irradiance_probes::LAYOUT, g_buffer::RAY_LAYOUT] {
        assert!(layout.sets.iter().flat_map(|set| set.bindings).count() as u32 <= MapSlots::OTHER_BINDINGS);
        assert!(layout.count(ShaderStageFlags::COMPUTE, &SAMPLER_KINDS) <= MapSlots::OTHER_SAMPLERS);
    }
}
