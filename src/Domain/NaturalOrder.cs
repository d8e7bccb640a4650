namespace Recovery.Domain;

/// <summary>
/// Orders text with runs of digits compared as numbers. Ties between plans are broken by this order, so it must not
/// depend on the machine's culture data, as <c>CompareOptions.NumericOrdering</c> does.
/// </summary>
internal static class NaturalOrder
{
    public static int Compare(string left, string right)
    {
        if (ReferenceEquals(left, right))
        {
            return 0;
        }

        // Ids of one network begin alike. What they share decides nothing, up to the start of the number in which they
        // part.
        var i = left.AsSpan().CommonPrefixLength(right);
        if (
            i < left.Length
            && left.Length == right.Length
            && !left.AsSpan(i).ContainsAnyExceptInRange('0', '9')
            && !right.AsSpan(i).ContainsAnyExceptInRange('0', '9')
        )
        {
            // They part in a last number of one length, as most do.
            return left[i] - right[i];
        }

        while (i > 0 && char.IsAsciiDigit(left[i - 1]))
        {
            i--;
        }

        var j = i;
        while (i < left.Length && j < right.Length)
        {
            var order =
                char.IsAsciiDigit(left[i]) && char.IsAsciiDigit(right[j])
                    ? CompareNumbers(NumberAt(left, ref i), NumberAt(right, ref j))
                    : left[i++].CompareTo(right[j++]);
            if (order != 0)
            {
                return order;
            }
        }

        var rest = (left.Length - i).CompareTo(right.Length - j);
        // "7" and "007" are different ids.
        return rest != 0 ? rest : string.CompareOrdinal(left, right);
    }

    private static int CompareNumbers(ReadOnlySpan<char> left, ReadOnlySpan<char> right) =>
        left.Length != right.Length ? left.Length.CompareTo(right.Length) : left.SequenceCompareTo(right);

    private static ReadOnlySpan<char> NumberAt(string text, ref int index)
    {
        var start = index;
        while (index < text.Length && char.IsAsciiDigit(text[index]))
        {
            index++;
        }

        return text.AsSpan(start, index - start).TrimStart('0');
    }
}
