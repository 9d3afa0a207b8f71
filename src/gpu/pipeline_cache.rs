//! A `VkPipelineCache` that is kept on disk, so that a pipeline is slow to compile only once.

use std::{fs, path::PathBuf, rc::Rc};

use ash::vk;

use super::{Device, Owned};
use crate::{Result, files};

/// A file that is larger than this is started again from nothing. That also removes the pipelines of older versions.
const MAX_FILE_BYTES: u64 = 64 << 20;

pub struct PipelineCache {
    pub raw: Owned<vk::PipelineCache>,
    path: Option<PathBuf>,
}

impl PipelineCache {
    pub fn new(device: &Rc<Device>) -> Result<Self> {
        let properties = &device.physical.properties;
        let name = format!("tealight/pipelines-{:04x}-{:04x}.bin", properties.vendor_id, properties.device_id);
        // A cached pipeline has no statistics.
        let path = dirs::cache_dir().map(|folder| folder.join(name)).filter(|_| !device.physical.wants_statistics);
        let file = path.as_ref().and_then(|path| files::read(path, MAX_FILE_BYTES, "a pipeline cache").ok());
        let data = file.as_ref().and_then(|file| usable_data(file, properties));
        log::debug!("pipeline cache: {}", data.map(|_| "loaded").or(file.as_ref().map(|_| "ignored")).unwrap_or("new"));
        let info = vk::PipelineCacheCreateInfo::default().initial_data(data.unwrap_or_default());
        // SAFETY: the data is empty, or is just what this driver gave for this device.
        let raw = Owned::new(device, "pipeline cache", unsafe { device.create_pipeline_cache(&info, None) })?;
        Ok(Self { raw, path })
    }

    /// Returns a function that writes the cache's file. Any thread may call it while the cache is alive. If the write
    /// fails, the only harm is that the pipelines are compiled again next time.
    pub fn saver(&self) -> impl Fn() + Send + Sync + use<> {
        let (device, raw, path) = (ash::Device::clone(self.raw.device()), *self.raw, self.path.clone());
        move || {
            // SAFETY: the cache is alive, and Vulkan lets threads share it.
            let (Some(path), Ok(mut file)) = (&path, unsafe { device.get_pipeline_cache_data(raw) }) else { return };
            file.extend(crc32fast::hash(&file).to_le_bytes());
            if fs::read(path).is_ok_and(|old| old == file) {
                return;
            }
            let _ = path.parent().map(fs::create_dir_all);
            if let Err(error) = files::replace_with(path, &file) {
                log::debug!("{error}");
            }
        }
    }
}

/// A driver does not check the data that it is given. So the file ends in a checksum, and its header must name this
/// very driver.
fn usable_data<'a>(file: &'a [u8], properties: &vk::PhysicalDeviceProperties) -> Option<&'a [u8]> {
    let (data, checksum) = file.split_last_chunk()?;
    let words = [32, vk::PipelineCacheHeaderVersion::ONE.as_raw() as u32, properties.vendor_id, properties.device_id];
    let header = [words.map(u32::to_le_bytes).as_flattened(), &properties.pipeline_cache_uuid].concat();
    (data.starts_with(&header) && crc32fast::hash(data).to_le_bytes() == *checksum).then_some(data)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_is_damaged_or_another_drivers_is_not_used() {
        let radeon =
            vk::PhysicalDeviceProperties::default().vendor_id(0x1002).device_id(0x73bf).pipeline_cache_uuid([7; 16]);
        let data = [&[32, 0, 0, 0, 1, 0, 0, 0, 2, 0x10, 0, 0, 0xbf, 0x73, 0, 0][..], &[7; 16], b"pipelines"].concat();
        let file = [&data[..], &crc32fast::hash(&data).to_le_bytes()].concat();
        assert_eq!(usable_data(&file, &radeon), Some(&data[..]));
        for other in [radeon.vendor_id(0x10de), radeon.device_id(1), radeon.pipeline_cache_uuid([8; 16])] {
            assert_eq!(usable_data(&file, &other), None);
        }
        for at in 0..file.len() {
            let mut damaged = file.clone();
            damaged[at] ^= 4;
            assert_eq!((usable_data(&damaged, &radeon), usable_data(&file[..at], &radeon)), (None, None));
        }
    }
}
