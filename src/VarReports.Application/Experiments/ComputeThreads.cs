using System.Collections.Concurrent;

namespace VarReports.Application.Experiments;

/// <summary>
/// A fixed number of threads for the calculations. They are not the thread pool's, so the site keeps answering
/// while all cores are busy. An async method started here also resumes here.
/// </summary>
internal sealed class ComputeThreads : TaskScheduler, IDisposable
{
    private readonly BlockingCollection<Task> waiting = [];

    public ComputeThreads(int? count)
    {
        MaximumConcurrencyLevel = count ?? Environment.ProcessorCount;
        if (MaximumConcurrencyLevel is < 1 or > 1024)
        {
            throw new InputException($"The number of threads must be from 1 to 1024, not {count}.");
        }

        for (var index = 0; index < MaximumConcurrencyLevel; index++)
        {
            new Thread(Work) { IsBackground = true, Name = "compute", Priority = ThreadPriority.BelowNormal }.Start();
        }
    }

    public override int MaximumConcurrencyLevel { get; }

    public Task<T> Run<T>(Func<T> work, CancellationToken stop) =>
        Task.Factory.StartNew(work, stop, TaskCreationOptions.DenyChildAttach, this);

    public Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken stop) => Run(work, stop).Unwrap();

    public Task RunAsync(Func<Task> work, CancellationToken stop) => Run(work, stop).Unwrap();

    /// <summary>Lets the threads end once they have nothing left to do.</summary>
    public void Dispose() => waiting.CompleteAdding();

    protected override void QueueTask(Task task)
    {
        try
        {
            waiting.Add(task);
        }
        catch (InvalidOperationException)
        {
            // Disposed while cancelled work was still winding down, which must finish to release what it holds.
            ThreadPool.QueueUserWorkItem(_ => TryExecuteTask(task));
        }
    }

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => Current == this && TryExecuteTask(task);

    protected override IEnumerable<Task> GetScheduledTasks() => waiting;

    private void Work()
    {
        foreach (var task in waiting.GetConsumingEnumerable())
        {
            TryExecuteTask(task);
        }
    }
}
