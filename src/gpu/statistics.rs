//! What the driver says of a pipeline that it has compiled, through `VK_KHR_pipeline_executable_properties`.

use ash::{khr, vk};
use serde::Serialize;
use serde_json::{Map, Value};

use super::{Device, error::During};
use crate::Result;

/// The driver's figures for one shader stage. The fields are written to the JSON under the same names.
#[derive(Serialize)]
pub struct StageStatistics {
    pub stage: String,
    /// Under the driver's own names.
    pub statistics: Map<String, Value>,
}

/// The device must have been opened with `wants_statistics`.
pub fn pipeline_statistics(device: &Device, pipeline: vk::Pipeline) -> Result<Vec<StageStatistics>> {
    let (functions, task) =
        (khr::pipeline_executable_properties::Device::new(&device.instance.raw, device), "describe a pipeline");
    // SAFETY: the extension and its feature are on, and the pipeline is this device's.
    let executables =
        unsafe { functions.get_pipeline_executable_properties(&vk::PipelineInfoKHR::default().pipeline(pipeline)) };
    let describe = |(index, executable): (u32, vk::PipelineExecutablePropertiesKHR)| {
        let info = vk::PipelineExecutableInfoKHR::default().pipeline(pipeline).executable_index(index);
        // SAFETY: the pipeline was made to keep its statistics, and has this executable.
        let statistics = unsafe { functions.get_pipeline_executable_statistics(&info) }.during(task)?;
        let named = |item: &vk::PipelineExecutableStatisticKHR| {
            (item.name_as_c_str().unwrap_or_default().to_string_lossy().into(), number(item))
        };
        Ok(StageStatistics {
            stage: format!("{:?}", executable.stages).to_lowercase(),
            statistics: statistics.iter().map(named).collect(),
        })
    };
    (0..).zip(executables.during(task)?).map(describe).collect()
}

fn number(statistic: &vk::PipelineExecutableStatisticKHR) -> Value {
    use vk::PipelineExecutableStatisticFormatKHR as Format;
    // SAFETY: the format says which member of the union the driver wrote.
    unsafe {
        match statistic.format {
            Format::BOOL32 => statistic.value.b32.into(),
            Format::INT64 => statistic.value.i64.into(),
            Format::FLOAT64 => statistic.value.f64.into(),
            _ => statistic.value.u64.into(),
        }
    }
}
