if (import.meta.env.DEV) {
  import("gargoyle-flags/devtools").then(({ mountDevtools }) => mountDevtools());
}
