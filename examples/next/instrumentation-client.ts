if (process.env.NODE_ENV !== "production") {
  import("gargoyle-flags/devtools").then(({ mountDevtools }) => mountDevtools());
}
