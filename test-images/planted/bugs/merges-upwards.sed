# A block merges only with a buddy above it.
s/if (buddy == NULL) {/if (buddy == NULL || buddy < block) {/
