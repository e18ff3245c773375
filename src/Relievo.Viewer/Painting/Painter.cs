using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Relievo.Rendering;

namespace Relievo.Viewer;

/// <summary>
/// Draws on a thread of its own, so that neither baking nor a slow frame holds up the window. Each new shot gets a quick draft.
/// If no other follows, it is drawn at full size, measured and then smoothed, and after that the thread sleeps.
/// </summary>
internal sealed class Painter : IDisposable
{
    // How long a shot must stand before time goes into it. A hand that holds a button will likely move again.
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(120), RestWhileHeld = TimeSpan.FromMilliseconds(500);

    private readonly object _gate = new();
    private readonly Queue<Action> _captures = [], _refinements = [];
    private readonly OffscreenRenderer _offscreen;
    private readonly Messages _messages;
    private readonly Action<Action> _post;
    private readonly Thread _thread;
    private Shot? _wanted, _drafted;
    private ProbePoint? _point, _probed;
    private long _draftedAt;
    private bool _held, _closing;

    /// <param name="offscreen">Is used and disposed on the painter's thread.</param>
    /// <param name="messages">Takes faults.</param>
    /// <param name="post">Runs an action on the window's thread, where all of the events are raised.</param>
    public Painter(OffscreenRenderer offscreen, Messages messages, Action<Action> post)
    {
        (_offscreen, _messages, _post) = (offscreen, messages, post);
        offscreen.Warn = warning => post(() => messages.Warn(warning));
        _thread = new Thread(Work) { Name = "painter", IsBackground = true };
        _thread.Start();
    }

    public event Action<Frame[]>? Drawn;

    /// <summary>The mean fetches of a view ray on each side, for the latest shot that has stood still.</summary>
    public (Technique Technique, float Mean)[] Fetches { get; private set; } = [];

    /// <summary>Null if the probed pixel shows no relief.</summary>
    public CrossSection? Section { get; private set; }

    /// <summary>The pixel that <see cref="Section"/> is of.</summary>
    public ProbePoint? SectionPoint { get; private set; }

    public string DeviceName => _offscreen.DeviceName.Split(" (")[0];

    public bool IsSoftware => _offscreen.IsSoftware;

    public bool IsBusy { get; private set; }

    private bool WantsProbe => _point is not null && _point != _probed;

    public void Show(Shot shot, ProbePoint? point, bool held) => Change(() => (_wanted, _point, _held) = (shot, point, held));

    /// <summary>Draws each side as <c>render</c> would, and hands them over on the painter's thread.</summary>
    public void Capture(Shot shot, Action<PixelImage<byte>[]> take) =>
        Change(() => _captures.Enqueue(() => take(_offscreen.Capture(shot))));

    /// <summary>Waits for the captures that were asked for.</summary>
    public void Dispose()
    {
        Change(() => _closing = true);
        _thread.Join();
    }

    private void Change(Action change)
    {
        lock (_gate)
        {
            change();
            Monitor.Pulse(_gate);
        }
    }

    private void Work()
    {
        _offscreen.Enter();
        while (Next() is Action step)
        {
            try
            {
                step();
            }
            catch (OperationCanceledException)
            {
                // Something more urgent came. The step is still queued, unless its shot has gone.
            }
            catch (Exception fault) when (fault is InputException or GraphicsException or OutOfMemoryException)
            {
                _refinements.Clear();
                _post(() => _messages.Warn(fault.Message));
            }
            catch (Exception fault)
            {
                _post(() => ExceptionDispatchInfo.Throw(fault));
                break;
            }
        }

        _offscreen.Dispose();
    }

    private Action? Next()
    {
        lock (_gate)
        {
            while (true)
            {
                if (_captures.TryDequeue(out Action? capture) || _closing)
                {
                    return capture;
                }

                if (_wanted is Shot shot && shot != _drafted)
                {
                    (_drafted, _probed) = (shot, null);
                    return () => Draft(shot);
                }

                TimeSpan left = (_held ? RestWhileHeld : Rest) - Stopwatch.GetElapsedTime(_draftedAt);
                if (!WantsProbe && _refinements.Count == 0)
                {
                    SetBusy(false);
                    Monitor.Wait(_gate);
                }
                else if (left > TimeSpan.Zero)
                {
                    Monitor.Wait(_gate, left);
                }
                else
                {
                    return WantsProbe ? Probe(_drafted!, _probed = _point!) : Refine;
                }
            }
        }
    }

    private void SetBusy(bool busy)
    {
        if (busy != IsBusy)
        {
            IsBusy = busy;
            _post(() => { });
        }
    }

    private void Draft(Shot shot)
    {
        SetBusy(true);
        _refinements.Clear();
        Frame[] draft = _offscreen.Draft(shot);
        (RenderSettings settings, bool isSmall) = (shot.Scene.Settings, draft[0].Settings.Width < shot.Scene.Settings.Width);
        Publish(draft);
        if (isSmall)
        {
            _refinements.Enqueue(() => Publish(_offscreen.Draw(shot, samples: 1, YieldIfWanted)));
        }

        _refinements.Enqueue(() =>
        {
            float[] fetches = _offscreen.MeanFetches(shot);
            _post(() => Fetches = [.. shot.Sides.Select(side => side.Technique).Zip(fetches)]);
        });
        if (settings is { Samples: > 1, View: ViewKind.Shaded })
        {
            _refinements.Enqueue(() => Publish(_offscreen.Draw(shot, settings.Samples, YieldIfWanted)));
        }

        _draftedAt = Stopwatch.GetTimestamp();
    }

    private void Refine()
    {
        _refinements.Peek()();
        _refinements.Dequeue();
    }

    private Action Probe(Shot shot, ProbePoint point) => () =>
    {
        CrossSection? section = _offscreen.Probe(shot, point);
        _post(() => (Section, SectionPoint) = (section, point));
    };

    private void Publish(Frame[] frames) => _post(() => Drawn?.Invoke(frames));

    private void YieldIfWanted()
    {
        lock (_gate)
        {
            if (_wanted != _drafted || WantsProbe || _captures.Count > 0 || _closing)
            {
                throw new OperationCanceledException();
            }
        }
    }
}
