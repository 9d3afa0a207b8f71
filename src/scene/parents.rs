//! Which object stands in which other's space.

use std::collections::HashMap;

use super::{
    Object, Scene,
    fault::{Checked, Fault, Place, require},
    suggest::excerpt,
};
use crate::{Result, limits};

impl Scene {
    /// The index of each object's parent. A parent may come after its child, but there is no cycle.
    pub(crate) fn parents(&self) -> Result<Vec<Option<usize>>> {
        Ok(find(&self.objects).under("objects")?)
    }
}

pub fn find(objects: &[Object]) -> Checked<Vec<Option<usize>>> {
    let mut by_name = HashMap::new();
    for (index, object) in objects.iter().enumerate() {
        let Some(name) = object.name.as_deref() else { continue };
        if let Some(first) = by_name.insert(name, index) {
            let cause = format!("is \"{}\", which is already the name of object {}", excerpt(name), first + 1);
            return Err(Fault::new(cause)).under("name").at(index);
        }
    }
    let names = || objects.iter().filter_map(|object| object.name.as_deref());
    let look_up = |name| by_name.get(name).copied().ok_or_else(|| Fault::unknown(name, "an object's name", names()));
    let parents = objects
        .iter()
        .enumerate()
        .map(|(index, object)| object.parent.as_deref().map(look_up).transpose().under("parent").at(index));
    let parents = parents.collect::<Checked<Vec<_>>>()?;
    check_ancestry(objects, &parents)?;
    Ok(parents)
}

#[derive(Clone, Copy)]
enum Visit {
    NotYet,
    OnTrail,
    Done { ancestors: usize },
}

/// Climbs from each object only as far as one that is done, so every object is visited once.
fn check_ancestry(objects: &[Object], parents: &[Option<usize>]) -> Checked {
    let mut visits = vec![Visit::NotYet; parents.len()];
    let mut trail = Vec::new();
    for start in 0..parents.len() {
        let mut next = Some(start);
        let above = loop {
            let Some(index) = next else { break 0 };
            match visits[index] {
                Visit::Done { ancestors } => break ancestors + 1,
                Visit::OnTrail => return Err(cycle(&objects[index])).under("parent").at(index),
                Visit::NotYet => visits[index] = Visit::OnTrail,
            }
            trail.push(index);
            next = parents[index];
        };
        for (ancestors, index) in (above..).zip(trail.drain(..).rev()) {
            let cause = format_args!("nests it deeper than the limit of {} parents", limits::PARENT_DEPTH);
            require(ancestors <= limits::PARENT_DEPTH, "parent", cause).at(index)?;
            visits[index] = Visit::Done { ancestors };
        }
    }
    Ok(())
}

fn cycle(object: &Object) -> Fault {
    let name = excerpt(object.name.as_deref().unwrap_or_default());
    Fault::new(format_args!("makes a cycle: \"{name}\" would be its own ancestor"))
}
