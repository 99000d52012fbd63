// Rebuilds the named analyses, or all of them. Each is named to `run`, so a missing source fails and builds no example.
import { $ } from "zx";
import config from "../pipeline.config.ts";

const named = process.argv.slice(2);
for (const analysis of named.length > 0 ? named : Object.keys(config.analyses)) {
  const { ok } = await $({ stdio: "inherit", nothrow: true })`node bin/demoscale.cjs run ${analysis}`;
  if (!ok) process.exit(1);
}
