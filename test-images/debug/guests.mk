$(call guest,stray-store,debug/stray_store.c)
