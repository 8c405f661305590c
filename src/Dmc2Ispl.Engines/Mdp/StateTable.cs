using System.Numerics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>Numbers arrays of small whole numbers from 0 up, and keeps each packed into a few words.</summary>
internal sealed class StateTable
{
    private const int WordsInAPage = 1 << 13;

    private readonly Budget budget;
    private readonly Field[] fields;
    private readonly ulong[] key;
    private readonly int keysInAPage;
    private readonly List<ulong[]> pages = [];
    private StateSlot[] slots = new StateSlot[64];

    /// <param name="bounds">The greatest value at each index.</param>
    public StateTable(ImmutableArray<int> bounds, Budget budget)
    {
        this.budget = budget;
        fields = new Field[bounds.Length];
        for (int i = 0, word = 0, used = 0; i < bounds.Length; i++)
        {
            var width = 32 - BitOperations.LeadingZeroCount((uint)bounds[i]);
            if (used + width > 64)
                (word, used) = (word + 1, 0);
            fields[i] = new(word, used, (1UL << width) - 1);
            used += width;
        }
        key = new ulong[fields[^1].Word + 1];
        keysInAPage = Math.Max(1, WordsInAPage / key.Length);
    }

    public int Count { get; private set; }

    /// <summary>The number of a state, if it has one. If not, <see cref="AddLastSought"/> can give it one.</summary>
    public int? Find(ReadOnlySpan<int> state)
    {
        Array.Clear(key);
        for (var i = 0; i < fields.Length; i++)
            key[fields[i].Word] |= (ulong)state[i] << fields[i].Shift;
        var hash = HashOfKey();
        for (var at = hash & (slots.Length - 1); slots[at].IsTaken; at = (at + 1) & (slots.Length - 1))
        {
            if (slots[at].Hash == hash && KeyOf(slots[at].Number).SequenceEqual(key))
                return slots[at].Number;
        }
        return null;
    }

    public int AddLastSought()
    {
        if (Count % keysInAPage == 0)
            pages.Add(new ulong[keysInAPage * key.Length]);
        if (Count >= slots.Length / 2)
            Grow();
        key.CopyTo(KeyOf(Count));
        Place(new(HashOfKey(), Count + 1));
        return Count++;
    }

    public void Read(int number, Span<int> state)
    {
        var words = KeyOf(number);
        for (var i = 0; i < fields.Length; i++)
            state[i] = (int)((words[fields[i].Word] >> fields[i].Shift) & fields[i].Mask);
    }

    private Span<ulong> KeyOf(int number) => pages[number / keysInAPage].AsSpan(number % keysInAPage * key.Length, key.Length);

    private int HashOfKey()
    {
        ulong hash = 0;
        foreach (var word in key)
        {
            hash = (hash ^ word) * 0xD6E8FEB86659FD93;
            hash ^= hash >> 32;
        }
        return (int)((hash * 0xD6E8FEB86659FD93) >> 32);
    }

    private void Place(StateSlot slot)
    {
        var at = slot.Hash & (slots.Length - 1);
        while (slots[at].IsTaken)
            at = (at + 1) & (slots.Length - 1);
        slots[at] = slot;
    }

    private void Grow()
    {
        if (slots.Length > Array.MaxLength / 2)
            throw new LimitException(Errors.QueryOutgrowsTables());
        budget.RequireMemory(2L * slots.Length * sizeof(long), DecisionProcess.Purpose);
        var old = slots;
        slots = new StateSlot[2 * old.Length];
        foreach (var slot in old)
        {
            budget.Tick();
            if (slot.IsTaken)
                Place(slot);
        }
    }

    private readonly record struct Field(int Word, int Shift, ulong Mask);

    private readonly record struct StateSlot(int Hash, int NumberFromOne)
    {
        public bool IsTaken => NumberFromOne > 0;

        public int Number => NumberFromOne - 1;
    }
}
