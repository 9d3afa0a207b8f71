//! The shape of the source: imports run one way, and no folder of the renderer is crowded.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use syn::{UseTree, visit::Visit};

/// A path from the crate's root, such as `["render", "frame"]`.
type Name = Vec<String>;

/// Each may import only from those after it.
const LAYERS: [&str; 9] = ["app", "exercise", "render", "brdf", "glsl", "shading", "gpu", "import", "scene"];
/// The same for the folders of `src/render`. `shaders` has the same folders.
const RENDER_LAYERS: [&str; 8] = ["renderer", "inspect", "effects", "speed", "rays", "core", "frame", "resources"];

#[derive(Default)]
struct File {
    /// Where each name that the file imports leads.
    imports: BTreeMap<String, Name>,
    /// The paths in its code. Re-exports are not among them, since they only pass a name on.
    mentions: Vec<Name>,
    /// The types that it has methods of.
    implements: BTreeSet<String>,
    /// The structs of which other files may see a field.
    open_structs: BTreeSet<String>,
}

impl File {
    fn add(&mut self, tree: &UseTree, mut path: Name, is_private: bool) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add(&step.tree, path, is_private);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|tree| self.add(tree, path.clone(), is_private));
            }
            UseTree::Name(leaf) => (leaf.ident.to_string(), None),
            UseTree::Rename(leaf) => (leaf.ident.to_string(), Some(leaf.rename.to_string())),
            UseTree::Glob(_) => return,
        };
        path.extend(Some(name).filter(|name| name != "self"));
        self.mentions.extend(is_private.then(|| path.clone()));
        self.imports.insert(alias.unwrap_or(path[path.len() - 1].clone()), path);
    }
}

impl Visit<'_> for File {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add(&item.tree, Vec::new(), matches!(item.vis, syn::Visibility::Inherited));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        if let syn::Type::Path(implemented) = &*item.self_ty {
            self.implements.extend(implemented.path.segments.last().map(|segment| segment.ident.to_string()));
        }
        syn::visit::visit_item_impl(self, item);
    }

    fn visit_item_struct(&mut self, item: &syn::ItemStruct) {
        if item.fields.iter().any(|field| !matches!(field.vis, syn::Visibility::Inherited)) {
            self.open_structs.insert(item.ident.to_string());
        }
        syn::visit::visit_item_struct(self, item);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    /// Modules within a file are its tests, or tables of constants.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

fn read_files(folder: &Path, module: &Name, files: &mut BTreeMap<Name, File>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let stem = path.file_stem().unwrap().to_str().unwrap();
        let name =
            if ["mod", "lib"].contains(&stem) { module.clone() } else { [module, &[stem.to_owned()][..]].concat() };
        if stem.ends_with("tests") {
        } else if path.is_dir() {
            read_files(&path, &name, files);
        } else {
            files.entry(name).or_default().visit_file(&syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap());
        }
    }
}

/// The file that defines what `path` names in `module`, unless that is another crate's.
fn resolve(files: &BTreeMap<Name, File>, module: &Name, path: &[String]) -> Option<Name> {
    let Some((first, rest)) = path.split_first() else { return Some(module.clone()) };
    let child = [module, &path[..1]].concat();
    match (first.as_str(), files[module].imports.get(first)) {
        ("crate", _) => resolve(files, &Vec::new(), rest),
        ("super", _) => resolve(files, &module[..module.len() - 1].to_vec(), rest),
        ("self", _) => resolve(files, module, rest),
        _ if files.contains_key(&child) => resolve(files, &child, rest),
        (_, Some(target)) if target[0] != *first => resolve(files, module, &[target, rest].concat()),
        (_, Some(_)) => None,
        _ => Some(module.clone()),
    }
}

fn source_files() -> BTreeMap<Name, File> {
    let mut files = BTreeMap::new();
    read_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut files);
    files
}

/// Each file, and the other files that it uses.
fn imports() -> BTreeMap<Name, BTreeSet<Name>> {
    let files = source_files();
    let used_by = |(name, file): (&Name, &File)| {
        let used = file.mentions.iter().filter_map(|path| resolve(&files, name, path));
        (name.clone(), used.filter(|other| other != name).collect())
    };
    files.iter().map(used_by).collect()
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    let name = |path: &str| Vec::from_iter(path.split('/').map(str::to_owned));
    assert!(
        left[&name("render/renderer/features")].contains(&name("render/core/lit/pass")),
        "re-exports are not followed"
    );
    // What imports nothing that is left, or is imported by nothing that is left, is in no circle.
    let is_outside = |left: &BTreeMap<Name, BTreeSet<Name>>, file: &Name| {
        !left[file].iter().any(|used| left.contains_key(used)) || !left.values().any(|used| used.contains(file))
    };
    while let Some(file) = left.keys().find(|file| is_outside(&left, file)).cloned() {
        left.remove(&file);
    }
    // Every file that is left imports another, so following the imports must lead back to one of them.
    let mut trail = Vec::from_iter(left.keys().next());
    while let Some(next) = trail.last().and_then(|&file| left[file].iter().find(|used| left.contains_key(*used))) {
        if let Some(start) = trail.iter().position(|&file| file == next) {
            panic!("these files import each other in a circle: {:?}", &trail[start..]);
        }
        trail.push(next);
    }
}

/// So `core` imports nothing from `effects`, `speed` or `rays`.
#[test]
fn folders_import_only_from_those_below_them() {
    for (file, used) in imports() {
        for (depth, layers) in [LAYERS.as_slice(), &RENDER_LAYERS].into_iter().enumerate() {
            let layer = |name: &Name| {
                let is_inside = depth == 0 || name.first().is_some_and(|top| top == "render");
                layers.iter().position(|layer| is_inside && name.get(depth).is_some_and(|step| step == layer))
            };
            for other in &used {
                assert!(layer(&file).zip(layer(other)).is_none_or(|(a, b)| a <= b), "{file:?} imports {other:?}");
            }
        }
    }
}

#[test]
fn every_folder_and_file_of_the_renderer_has_a_layer() {
    let files = source_files();
    let in_render = files.keys().filter(|name| name.len() == 2 && name[0] == "render").map(|name| name[1].as_str());
    assert_eq!(BTreeSet::from_iter(in_render), BTreeSet::from(RENDER_LAYERS));
}

/// A method call needs no import, so methods elsewhere would get round the layers unseen.
#[test]
fn the_renderer_keeps_its_fields_and_its_methods_to_itself() {
    let files = source_files();
    let with_methods = files.iter().filter(|(_, file)| file.implements.contains("Renderer"));
    let with_methods = Vec::from_iter(with_methods.map(|(name, _)| name.join("/")));
    assert_eq!(with_methods, ["render/renderer", "render/renderer/draw", "render/renderer/trace"]);
    assert!(files.values().all(|file| !file.open_structs.contains("Renderer")));
}

/// The two files in `shaders/renderer` define the places where features join in.
#[test]
fn the_cores_shaders_include_no_feature() {
    let mut files = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("shaders/core")];
    let mut included_folders = BTreeSet::new();
    while let Some(path) = files.pop() {
        if path.is_dir() {
            files.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let included = text.lines().filter_map(|line| line.strip_prefix("#include \""));
        included_folders.extend(included.map(|name| name.split('/').next().unwrap().to_owned()));
    }
    assert_eq!(Vec::from_iter(included_folders), ["core", "renderer", "resources"]);
}

/// A pass that went round `Passes` could use a pipeline that nobody has compiled.
#[test]
fn only_the_window_and_a_large_upload_record_a_pass_by_themselves() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut recording = Vec::new();
    for name in source_files().keys().filter(|name| name.first().is_some_and(|top| top == "render")) {
        let path = source.join(name.join("/"));
        let text =
            fs::read_to_string(if path.is_dir() { path.join("mod.rs") } else { path.with_extension("rs") }).unwrap();
        if text.contains("recorder.pass(") || text.contains("commands.pass(") || text.contains("submit_alone(") {
            recording.push(name.join("/"));
        }
    }
    assert_eq!(recording, ["render/core/present/presenter", "render/frame/passes", "render/resources/upload"]);
}

#[test]
fn no_folder_of_the_renderer_or_its_shaders_holds_more_than_twelve_files() {
    let mut folders = Vec::from(["src/render", "shaders"].map(|name| Path::new(env!("CARGO_MANIFEST_DIR")).join(name)));
    while let Some(folder) = folders.pop() {
        let (inner, files): (Vec<_>, Vec<_>) =
            fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).partition(|path| path.is_dir());
        assert!(files.len() <= 12, "{} has {} files", folder.display(), files.len());
        folders.extend(inner);
    }
}
