import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";

/** The running service that `npm run dev` talks to. It must see the page's own Host, which has to match the Origin. */
const service = { target: process.env.SERVICE, changeOrigin: false, ws: true };

/** Compressing once here spares the host from doing it for every phone. */
const precompress: Plugin = {
  name: "precompress",
  writeBundle({ dir = "dist" }) {
    for (const name of readdirSync(dir, { recursive: true, encoding: "utf8" })) {
      if (!/\.(html|js|css|svg)$/.test(name)) continue;
      const path = join(dir, name);
      const content = readFileSync(path);
      writeFileSync(`${path}.br`, brotliCompressSync(content));
      writeFileSync(`${path}.gz`, gzipSync(content, { level: 9 }));
    }
  },
};

export default defineConfig({
  plugins: [precompress],
  build: {
    reportCompressedSize: false,
    rolldownOptions: {
      input: { console: "index.html", driver: "driver.html", signin: "signin.html" },
      checks: { bundlerTimings: false },
    },
  },
  server: { proxy: { "/api": service, "/hub": service } },
});
