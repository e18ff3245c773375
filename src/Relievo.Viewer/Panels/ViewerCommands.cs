namespace Relievo.Viewer;

/// <summary>What both a button and a key can ask for.</summary>
internal sealed record ViewerCommands(Action SaveScreenshot, Action SaveScene, Action Export, Action Quit);
