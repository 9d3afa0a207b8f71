//! The skinning pass. It bends each mesh that a clip deforms, once, however many instances the mesh has.

use std::{
    collections::{HashMap, HashSet},
    rc::Rc,
};

use ash::vk::BufferUsageFlags as Usage;
use bytemuck::{Pod, Zeroable};

use crate::{
    Result,
    gpu::{Buffer, DescriptorSets, Resource, access},
    import::deformation::{Deformation, MeshPose},
    render::{
        core::{Feature, Features, Frame, FrameDesc, Lights, NewWorld, Plan, RenderScene},
        frame::Passes,
        resources::{Changes, Layout, Layouts, Mesh, PipelineKey, Uploads, descriptor_set},
    },
};

const WORKGROUP_SIZE: u32 = 64;

descriptor_set! {
    /// The pose of every deformed mesh.
    pose_set = 0 {
        JOINT_MATRICES = 0, "JointMatrices", STORAGE_BUFFER, COMPUTE;
        TARGET_WEIGHTS = 1, "TargetWeights", STORAGE_BUFFER, COMPUTE;
    }
}

descriptor_set! {
    /// What one mesh is skinned from, and its vertex buffers.
    skinned_mesh_set = 1 {
        BIND_VERTICES = 0, "BindVertices", STORAGE_BUFFER, COMPUTE;
        OFFSETS = 1, "MorphOffsets", STORAGE_BUFFER, COMPUTE;
        INFLUENCES = 2, "Influences", STORAGE_BUFFER, COMPUTE;
        POSITIONS = 3, "PosedPositions", STORAGE_BUFFER, COMPUTE;
        EXTRAS = 4, "PosedExtras", STORAGE_BUFFER, COMPUTE;
    }
}

const LAYOUT: Layout = Layout::compute(&[pose_set::SET, skinned_mesh_set::SET]);

/// `shaders/effects/skinning/skin.comp`
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct SkinnedMesh {
    vertex_count: u32,
    first_joint: u32,
    first_target: u32,
}

#[test]
fn every_field_is_where_the_shaders_expect_it() {
    use crate::{
        import::deformation::{BindVertex, Influence, MorphOffset},
        render::spirv_tests::check,
    };
    check!(SkinnedMesh: vertex_count first_joint first_target);
    check!(BindVertex: position first_offset normal offset_count tangent first_influence influence_count);
    check!(MorphOffset: position target normal tangent);
    check!(Influence: joint weight);
}

#[derive(Default)]
pub struct Skinning {
    /// `None` until a frame needs it, and again whenever the objects are replaced.
    work: Option<Work>,
    /// They are kept from one world to the next, so that dragging an object uploads nothing.
    tables: HashMap<*const Mesh, Rc<Tables>>,
    is_assumed: bool,
}

/// The pass for one world.
struct Work {
    /// One for each mesh, with the first batch that has that mesh.
    dispatches: Vec<(usize, SkinnedMesh, Rc<Tables>)>,
    joint_matrices: Rc<Buffer>,
    target_weights: Rc<Buffer>,
    set: DescriptorSets,
}

/// One mesh's [`Deformation`], on the device.
struct Tables {
    set: DescriptorSets,
    _buffers: [Rc<Buffer>; 3],
    _mesh: Rc<Mesh>,
}

impl Feature for Skinning {
    fn prepare(&mut self, frame: &mut Frame, _: &mut Features) -> Result<()> {
        self.send_poses(frame.world, frame.layouts, frame.uploads)
    }

    fn add_passes(&self, _: &mut Plan, passes: &mut Passes) -> Result<()> {
        self.add_pass(passes)
    }

    fn set_world(&mut self, new: &mut NewWorld) -> Result<()> {
        new.frames.retire(self.work.take());
        let meshes = HashSet::<_>::from_iter(deformed_batches(new.world).map(|(_, mesh)| Rc::as_ptr(mesh)));
        self.tables.retain(|mesh, _| meshes.contains(mesh));
        Ok(())
    }

    fn assume(&mut self, desc: &mut FrameDesc, _: &mut Lights) {
        self.is_assumed = desc.scene.objects.iter().any(|object| object.animation.is_some());
    }
}

impl Skinning {
    /// Uploads the joints' matrices and the morph targets' weights, as they are in `world` now.
    pub fn send_poses(&mut self, world: &RenderScene, layouts: &Layouts, uploads: &mut Uploads) -> Result<()> {
        if self.work.is_none() && deformed_batches(world).next().is_some() {
            self.work = Some(self.plan_work(world, layouts, uploads)?);
        }
        let Some(work) = &self.work else { return Ok(()) };
        let poses: Vec<&MeshPose> =
            work.dispatches.iter().filter_map(|(batch, ..)| world.batches[*batch].mesh_pose.as_ref()).collect();
        let matrices = poses.iter().flat_map(|pose| &pose.joint_matrices).copied();
        uploads.change(&work.joint_matrices, Changes::new(matrices.enumerate()), access::COMPUTE_READ)?;
        let weights = poses.iter().flat_map(|pose| &pose.weights).copied();
        uploads.change(&work.target_weights, Changes::new(weights.enumerate()), access::COMPUTE_READ)
    }

    pub fn add_pass(&self, passes: &mut Passes) -> Result<()> {
        if self.work.is_none() && !self.is_assumed {
            return Ok(());
        }
        let pipeline = passes.pipeline("skinning", PipelineKey::compute(LAYOUT, "effects/skinning/skin.comp"));
        let Some(work) = &self.work else { return Ok(()) };
        passes.add("skinning", |commands| {
            // Draws read the vertices, and so does the pass that copies them for rays.
            let reads = access::VERTEX_READ.and(access::COMPUTE_READ);
            // The last frame must finish with the vertices before they are written again.
            commands.memory_barrier(reads.and(access::COMPUTE_WRITE), access::COMPUTE_WRITE);
            for (_, mesh, tables) in &work.dispatches {
                let workgroups = [mesh.vertex_count.div_ceil(WORKGROUP_SIZE), 1];
                commands.dispatch(
                    pipeline,
                    &[work.set.get(0), tables.set.get(0)],
                    bytemuck::bytes_of(mesh),
                    workgroups,
                );
            }
            // They must be written before this frame reads them.
            commands.memory_barrier(access::COMPUTE_WRITE, reads);
        })
    }

    fn plan_work(&mut self, world: &RenderScene, layouts: &Layouts, uploads: &mut Uploads) -> Result<Work> {
        let (mut dispatches, mut seen) = (Vec::new(), HashSet::new());
        let (mut joint_count, mut target_count) = (0, 0);
        for (batch, mesh) in deformed_batches(world).filter(|(_, mesh)| seen.insert(Rc::as_ptr(mesh))) {
            let Some(deformation) = &mesh.deformation else { continue };
            let tables = match self.tables.get(&Rc::as_ptr(mesh)) {
                Some(known) => known.clone(),
                None => Rc::new(Tables::new(mesh, deformation, layouts, uploads)?),
            };
            self.tables.insert(Rc::as_ptr(mesh), tables.clone());
            let vertex_count = deformation.vertices.len() as u32;
            dispatches.push((
                batch,
                SkinnedMesh { vertex_count, first_joint: joint_count, first_target: target_count },
                tables,
            ));
            joint_count += deformation.joints.len() as u32;
            target_count += deformation.targets.len() as u32;
        }

        let joint_matrices = upload("joint matrices", &vec![glam::Mat4::ZERO; joint_count as usize], uploads)?;
        let target_weights = upload("morph weights", &vec![0.0_f32; target_count as usize], uploads)?;
        let set = layouts.allocate(pose_set::SET, "pose", 1)?;
        set.write(
            0,
            &[
                (pose_set::JOINT_MATRICES, Resource::Buffer(&joint_matrices)),
                (pose_set::TARGET_WEIGHTS, Resource::Buffer(&target_weights)),
            ],
        );
        Ok(Work { dispatches, joint_matrices, target_weights, set })
    }
}

impl Tables {
    fn new(mesh: &Rc<Mesh>, deformation: &Deformation, layouts: &Layouts, uploads: &mut Uploads) -> Result<Self> {
        let vertices = upload("bind pose", &deformation.vertices, uploads)?;
        let offsets = upload("morph offsets", &deformation.offsets, uploads)?;
        let influences = upload("joint influences", &deformation.influences, uploads)?;
        let set = layouts.allocate(skinned_mesh_set::SET, "skinned mesh", 1)?;
        set.write(
            0,
            &[
                (skinned_mesh_set::BIND_VERTICES, Resource::Buffer(&vertices)),
                (skinned_mesh_set::OFFSETS, Resource::Buffer(&offsets)),
                (skinned_mesh_set::INFLUENCES, Resource::Buffer(&influences)),
                (skinned_mesh_set::POSITIONS, Resource::Buffer(&mesh.positions)),
                (skinned_mesh_set::EXTRAS, Resource::Buffer(&mesh.extras)),
            ],
        );
        Ok(Self { set, _buffers: [vertices, offsets, influences], _mesh: mesh.clone() })
    }
}

fn deformed_batches(world: &RenderScene) -> impl Iterator<Item = (usize, &Rc<Mesh>)> {
    world.moving.iter().map(|&batch| (batch, &world.batches[batch].mesh)).filter(|(_, mesh)| mesh.deformation.is_some())
}

fn upload<T: Pod>(name: &str, items: &[T], uploads: &mut Uploads) -> Result<Rc<Buffer>> {
    uploads.buffer(name, items, Usage::STORAGE_BUFFER, access::COMPUTE_READ)
}
