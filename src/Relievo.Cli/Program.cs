using System.CommandLine;

return new RootCommand("Exact parallax occlusion mapping.").Parse(args).Invoke();
