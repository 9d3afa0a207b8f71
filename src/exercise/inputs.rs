//! The inputs on which every answer is tried. `inputs.glsl` chooses them at random, from fixed seeds.

use super::{Exercise, Function, folder::library, signature::Signature};
use crate::{
    Error, Result,
    glsl::{Fault, Source},
};

const COUNT: u32 = 2000;

/// Each item has the numbers of all the arguments of one call.
pub fn choose(exercise: &Exercise, given: Option<&Source>) -> Result<Vec<Vec<f64>>> {
    let file = exercise.source("inputs.glsl")?;
    let signature = &exercise.description.function;
    let variables = signature.as_variables();
    let mut text = Function::start_text(given);
    text.add_file(&library("random.glsl")?);
    // The file sets a global variable for each parameter, and they are gathered into one struct.
    text.add_generated(
        &format!("{variables} struct tealight_Chosen {{ {variables} }};"),
        Fault::new(&exercise.description.path, None, "a parameter of `function` is not valid: {error}"),
    );
    text.add_file(&file);
    let gather = format!(
        "tealight_Chosen tealight_choose(uint tealight_seed) {{
            tealight_random_state = tealight_seed;
            choose_inputs();
            return tealight_Chosen({});
        }}",
        signature.as_arguments("")
    );
    text.add_generated(&gather, Fault::new(&file.path, None, "the file must define `void choose_inputs()`"));

    let choose = Signature::parse("tealight_Chosen tealight_choose(uint tealight_seed)").expect("it is a signature");
    let function = Function::compile(&choose, text, &Source::new(&file.path, "")?)?;
    let mut caller = function.caller();
    let mut all = Vec::new();
    for seed in 0..COUNT {
        let inputs = caller.call(&[seed.into()]).map_err(|_| Error::in_file(&file.path, "it takes too many steps"))?;
        if inputs.iter().any(|number| !number.is_finite()) {
            let chosen = function.typed_result(inputs);
            return Err(Error::in_file(
                &file.path,
                format_args!("every input needs a finite value, but it gave {chosen}"),
            ));
        }
        all.push(inputs.to_vec());
    }
    Ok(all)
}
