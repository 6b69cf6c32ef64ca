namespace BikeDispatch.Feed.Studies;

/// <summary>Variants laid out by two of their settings.</summary>
/// <param name="Cells">By row and then column; null where nothing was tried.</param>
internal sealed record VariantGrid(
    string RowTitle,
    string ColumnTitle,
    IReadOnlyList<string> Rows,
    IReadOnlyList<string> Columns,
    IReadOnlyList<IReadOnlyList<Variant?>> Cells
)
{
    public bool HasTitles => RowTitle.Length > 0;

    public static VariantGrid WithAndWithoutVans(List<Variant> withVans, List<Variant> withoutVans) =>
        new(
            RowTitle: "",
            ColumnTitle: "",
            Rows: withVans.ConvertAll(variant => variant.Label),
            Columns: ["With vans", "No vans"],
            Cells: [.. withVans.Zip(withoutVans, (left, right) => new[] { left, right })]
        );
}
