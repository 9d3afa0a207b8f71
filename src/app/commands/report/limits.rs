//! The limits on which Tealight's decisions depend, under their names in the Vulkan specification.

use serde_json::{Value, json};

use crate::gpu::PhysicalDevice;

pub fn limits(device: &PhysicalDevice) -> Vec<(&'static str, Value)> {
    let limits = &device.properties.limits;
    let timestamp_bits = device.queue_family().map(|family| device.queue_families[family].timestamp_bits);
    vec![
        ("largest device-local heap (MiB)", json!(device.own_memory >> 20)),
        ("maxMemoryAllocationSize", json!(device.largest_allocation)),
        ("maxStorageBufferRange", json!(limits.max_storage_buffer_range)),
        ("maxImageDimension2D", json!(limits.max_image_dimension2_d)),
        ("maxImageArrayLayers", json!(limits.max_image_array_layers)),
        ("maxPushConstantsSize", json!(limits.max_push_constants_size)),
        ("maxComputeSharedMemorySize", json!(limits.max_compute_shared_memory_size)),
        ("maxPerStageDescriptorSamplers", json!(limits.max_per_stage_descriptor_samplers)),
        ("maxPerStageDescriptorSampledImages", json!(limits.max_per_stage_descriptor_sampled_images)),
        ("maxPerStageDescriptorStorageBuffers", json!(limits.max_per_stage_descriptor_storage_buffers)),
        ("maxPerStageResources", json!(limits.max_per_stage_resources)),
        ("maxSamplerAnisotropy", json!(limits.max_sampler_anisotropy)),
        ("maxInstanceCount (0 without ray queries)", json!(device.most_structure_instances)),
        ("timestampValidBits", json!(timestamp_bits)),
        ("timestampPeriod", json!(limits.timestamp_period)),
    ]
}
