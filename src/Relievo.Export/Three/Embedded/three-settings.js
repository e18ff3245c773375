export const settings = {{settings}};

export const maps = {
{{maps}}
};

// The same files, as esbuild finds them.
export const imports = {
{{imports}}
};
