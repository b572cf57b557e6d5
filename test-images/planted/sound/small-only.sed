# Nothing above the last class is served.
s/if (size == 0) {/if (size == 0 || size > LARGEST_CLASS) {/
