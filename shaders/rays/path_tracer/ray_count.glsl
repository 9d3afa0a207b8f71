// Counts one path's rays, for `tealight bench --path-trace`. In any other pipeline, this only traces them.

layout(constant_id = 97) const bool COUNTS_RAYS = false;

uint rays_of_path = 0u;

Hit trace_and_count(Ray ray) {
    if (COUNTS_RAYS) rays_of_path++;
    return trace(ray);
}
