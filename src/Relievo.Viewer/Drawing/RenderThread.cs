using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Relievo.Rendering;

namespace Relievo.Viewer;

/// <summary>
/// Draws on a thread of its own, so that neither baking nor a slow frame holds up the window. Each new request gets a quick
/// draft. If no other follows, it is drawn at full size, measured and then antialiased, and after that the thread sleeps.
/// </summary>
internal sealed class RenderThread : IDisposable
{
    // How long a request must stand before it is refined. A user who holds a button is likely to move again.
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(120), RestWhileHeld = TimeSpan.FromMilliseconds(500);

    private readonly object _gate = new();
    private readonly Queue<Action> _captures = [], _refinements = [];
    private readonly OffscreenRenderer _offscreen;
    private readonly Messages _messages;
    private readonly Action<Action> _post;
    private readonly Thread _thread;
    private FrameRequest? _wanted, _drafted;
    private ProbePoint? _point, _probed;
    private long _draftedAt;
    private bool _isButtonHeld, _closing;

    /// <param name="offscreen">Is used and disposed on the render thread.</param>
    /// <param name="messages">Takes faults.</param>
    /// <param name="post">Runs an action on the window's thread, where all of the events are raised.</param>
    public RenderThread(OffscreenRenderer offscreen, Messages messages, Action<Action> post)
    {
        (_offscreen, _messages, _post) = (offscreen, messages, post);
        offscreen.Warn = warning => post(() => messages.Warn(warning));
        _thread = new Thread(Work) { Name = "render", IsBackground = true };
        _thread.Start();
    }

    public event Action<Frame[]>? Drawn;

    /// <summary>The mean fetches of a view ray on each side, for the latest request that has stood still.</summary>
    public (Technique Technique, float Mean)[] Fetches { get; private set; } = [];

    /// <summary>Null if the probed pixel shows no relief.</summary>
    public CrossSection? Section { get; private set; }

    /// <summary>The pixel that <see cref="Section"/> is of.</summary>
    public ProbePoint? SectionPoint { get; private set; }

    public string DeviceName => _offscreen.DeviceName.Split(" (")[0];

    public bool IsSoftware => _offscreen.IsSoftware;

    public bool IsBusy { get; private set; }

    private bool WantsProbe => _point is not null && _point != _probed;

    public void Show(FrameRequest request, ProbePoint? point, bool isButtonHeld) => Change(() =>
    {
        _wanted = request;
        _point = point;
        _isButtonHeld = isButtonHeld;
    });

    /// <summary>Draws each side as <c>render</c> would, and hands them over on the render thread.</summary>
    public void Capture(FrameRequest request, Action<PixelImage<byte>[]> take) =>
        Change(() => _captures.Enqueue(() => take(_offscreen.Capture(request))));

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
        _offscreen.MakeCurrent();
        while (WaitForStep() is Action step)
        {
            try
            {
                step();
            }
            catch (OperationCanceledException)
            {
                // Something more urgent came. The step is still queued, unless its request has gone.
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

    /// <summary>Waits for the most urgent step: a capture, a draft, a probe, then a refinement. Null ends the thread.</summary>
    private Action? WaitForStep()
    {
        lock (_gate)
        {
            while (true)
            {
                if (_captures.TryDequeue(out Action? capture) || _closing)
                {
                    return capture;
                }

                if (_wanted is FrameRequest request && request != _drafted)
                {
                    _drafted = request;
                    _probed = null;
                    return () => Draft(request);
                }

                TimeSpan restLeft = (_isButtonHeld ? RestWhileHeld : Rest) - Stopwatch.GetElapsedTime(_draftedAt);
                if (!WantsProbe && _refinements.Count == 0)
                {
                    SetBusy(false);
                    Monitor.Wait(_gate);
                }
                else if (restLeft > TimeSpan.Zero)
                {
                    Monitor.Wait(_gate, restLeft);
                }
                else if (WantsProbe)
                {
                    _probed = _point;
                    return ProbeStep(_drafted!, _point!);
                }
                else
                {
                    return Refine;
                }
            }
        }
    }

    private void SetBusy(bool busy)
    {
        if (busy != IsBusy)
        {
            IsBusy = busy;

            // Wakes the window, which shows the state.
            _post(() => { });
        }
    }

    private void Draft(FrameRequest request)
    {
        SetBusy(true);
        _refinements.Clear();
        Frame[] draft = _offscreen.Draft(request);
        RenderSettings settings = request.Scene.Settings;
        Publish(draft);
        if (draft[0].Settings.Width < settings.Width)
        {
            _refinements.Enqueue(() => Publish(_offscreen.Draw(request, samples: 1, CancelIfOutdated)));
        }

        _refinements.Enqueue(() =>
        {
            float[] fetches = _offscreen.MeanFetches(request);
            _post(() => Fetches = [.. request.Sides.Select(side => side.Technique).Zip(fetches)]);
        });
        if (settings is { Samples: > 1, View: ViewKind.Shaded })
        {
            _refinements.Enqueue(() => Publish(_offscreen.Draw(request, settings.Samples, CancelIfOutdated)));
        }

        _draftedAt = Stopwatch.GetTimestamp();
    }

    // A step is taken off the queue only once it has run, so that one which was cancelled runs again.
    private void Refine()
    {
        _refinements.Peek()();
        _refinements.Dequeue();
    }

    private Action ProbeStep(FrameRequest request, ProbePoint point) => () =>
    {
        CrossSection? section = _offscreen.Probe(request, point);
        _post(() => (Section, SectionPoint) = (section, point));
    };

    private void Publish(Frame[] frames) => _post(() => Drawn?.Invoke(frames));

    private void CancelIfOutdated()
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
