import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";

const service = "http://127.0.0.1:5080";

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
    rolldownOptions: { input: { console: "index.html", driver: "driver.html" } },
  },
  server: { proxy: { "/api": service, "/hub": { target: service, ws: true } } },
});
