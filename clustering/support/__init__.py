"""What every part uses and no user needs: arrays, compilation, caches, paths and wording."""
