# Empty slabs are kept for later, so their pages never come back.
s/if (--slab->in_use == 0) {/if (--slab->in_use == 0 \&\& false) {/
