namespace Relievo;

/// <summary>A sheet of points with smooth normals. Seen from the front, its columns run right and its rows down.</summary>
internal sealed class PointGrid
{
    // Relief is traced along the normals, and shears where they lean more than about 55° from their triangles.
    private const float LeastCosine = 0.57f;
    private const int MostRounds = 100;

    private readonly int _columns, _rows;
    private readonly Vector3[] _points;

    /// <summary>Samples a function over the unit square, and wears down the creases that are too sharp for the grid.</summary>
    public PointGrid(int columns, int rows, Func<float, float, Vector3> at)
    {
        (_columns, _rows) = (columns, rows);
        (int Column, int Row)[] places =
            [.. Enumerable.Range(0, (columns + 1) * (rows + 1)).Select(i => (i % (columns + 1), i / (columns + 1)))];
        _points = Array.ConvertAll(places, place => at((float)place.Column / columns, (float)place.Row / rows));
        for (int round = 0; round < MostRounds && places.Length > 0; round++)
        {
            (int Column, int Row)[] creased = Array.FindAll(places, place => IsCreased(place.Column, place.Row));

            // A crease that resists is held by the points round it, so they give way too.
            int reach = round / 6;
            foreach ((int x, int y) in creased.SelectMany(place => Around(place, -reach, 1 + reach)).Distinct())
            {
                Vector3 mean = (this[x - 1, y] + this[x + 1, y] + this[x, y - 1] + this[x, y + 1]) / 4;
                _points[Index(x, y)] = Vector3.Lerp(this[x, y], mean, 0.5f);
            }

            // A point moves its neighbours' normals, and so the cells of those.
            places = [.. creased.SelectMany(place => Around(place, -2 - reach, 2 + reach)).Distinct()];
        }
    }

    /// <summary>A point; beyond the border, the nearest one.</summary>
    public Vector3 this[int column, int row] => _points[Index(column, row)];

    public Vector3 Normal(int column, int row) => Vector3.Normalize(Vector3.Cross(
        Vector3.Normalize(this[column, row + 1] - this[column, row - 1]),
        Vector3.Normalize(this[column + 1, row] - this[column - 1, row])));

    private int Index(int column, int row) => Math.Clamp(row, 0, _rows) * (_columns + 1) + Math.Clamp(column, 0, _columns);

    private IEnumerable<(int Column, int Row)> Around((int Column, int Row) place, int first, int last) =>
        from row in Enumerable.Range(place.Row + first, last - first + 1)
        from column in Enumerable.Range(place.Column + first, last - first + 1)
        select (Math.Clamp(column, 0, _columns), Math.Clamp(row, 0, _rows));

    // The cell right of and below a point, as MeshBuilder.AddGrid splits it.
    private bool IsCreased(int x, int y)
    {
        if (x == _columns || y == _rows)
        {
            return false;
        }

        Vector3 upper = Vector3.Normalize(Vector3.Cross(this[x, y + 1] - this[x, y], this[x + 1, y] - this[x, y]));
        Vector3 lower = Vector3.Normalize(Vector3.Cross(this[x, y + 1] - this[x + 1, y], this[x + 1, y + 1] - this[x + 1, y]));
        Vector3 below = Normal(x, y + 1), right = Normal(x + 1, y);
        return Leans(upper, Normal(x, y)) || Leans(upper, below) || Leans(upper, right)
            || Leans(lower, Normal(x + 1, y + 1)) || Leans(lower, below) || Leans(lower, right);

        static bool Leans(Vector3 face, Vector3 normal) => Vector3.Dot(face, normal) < LeastCosine;
    }
}
