using System.Numerics;
using System.Runtime.InteropServices;

namespace Suft3D.Tracers.Channels;

/// <summary>
/// A channel's whole curve from its Laplace transform F, by the trapezoidal rule on Bromwich's line:
/// f(t) = (2/P)·exp(γt)·Re[F(γ)/2 + Σ F(γ + ikω)·exp(ikωt)], with ω = 2π/P. Dispersion makes F fall so fast that the sum needs no acceleration.
/// Its error is about 1e-8 of the peak.
/// </summary>
internal static class FourierInversion
{
    /// <summary>P, in lengths of the record.</summary>
    private const double Periods = 3;

    /// <summary>γP. The curve a period later comes back into the record, times e to minus this.</summary>
    private const double Damping = 20;

    /// <summary>The sum ends where |F| has fallen to this share of F(γ).</summary>
    private const double Truncation = 1e-11;

    /// <summary>With F(γ) under this, the channel arrives so long after the record that what comes back would show.</summary>
    private const double Faintest = 1e-5;

    /// <summary>Values under this share of the sum of the terms' sizes are the method's noise.</summary>
    private const double Noise = 1e-9;

    /// <summary>The response at some times, and then each of its slopes. Null if that takes too many terms.</summary>
    /// <param name="channel">With a transform.</param>
    /// <param name="duration">Of a steady injection of unit mass, or 0.</param>
    /// <param name="times">Ascending, to one above 0.</param>
    /// <param name="columns">How many of those are wanted.</param>
    /// <param name="mostTerms">Beyond which another method is quicker.</param>
    public static double[][]? Invert(Channel channel, double duration, double[] times, int columns, int mostTerms)
    {
        double period = Periods * times[^1];
        var first = new Complex(Damping / period, 0);
        var step = new Complex(0, 2 * Math.PI / period);
        if (Terms(channel, duration, (first, step), columns, mostTerms) is not { } terms)
        {
            return null;
        }

        int padded = Vector<double>.Count * ((times.Length / Vector<double>.Count) + 1);
        double[] cosines = new double[padded];
        double[] sines = new double[padded];
        double[] factors = Array.ConvertAll(times, time => time > 0 ? 2 / period * Math.Exp(first.Real * time) : 0);
        for (int row = 0; row < times.Length; row++)
        {
            (sines[row], cosines[row]) = Math.SinCos(step.Imaginary * times[row]);
        }

        double noise = Noise * terms[0].Sum(term => Math.Abs(term.Real) + Math.Abs(term.Imaginary));
        double[][] curves = Array.ConvertAll(terms, column => Sum(column, cosines, sines)[..times.Length]);
        for (int row = 0; row < times.Length; row++)
        {
            double factor = Math.Abs(curves[0][row]) > noise ? factors[row] : 0;
            foreach (double[] curve in curves)
            {
                curve[row] *= factor;
            }
        }

        return curves;
    }

    private static List<Complex>[]? Terms(Channel channel, double duration, (Complex First, Complex Step) line, int columns, int mostTerms)
    {
        const int MostValues = 5;
        Span<Complex> values = stackalloc Complex[MostValues];
        channel.Transform(line.First, values);
        double largest = values[0].Real;
        channel.Transform(line.First + (mostTerms * line.Step), values);
        if (!(largest > Faintest && values[0].Magnitude < Truncation * largest))
        {
            return null;
        }

        List<Complex>[] terms = [.. Enumerable.Range(0, columns).Select(_ => new List<Complex>())];
        Complex delay = Complex.Exp(-duration * line.First);
        Complex turn = Complex.Exp(-duration * line.Step);
        for (int k = 0; k < mostTerms; k++)
        {
            Complex s = line.First + (k * line.Step);
            channel.Transform(s, values);
            Complex weight = (k == 0 ? 0.5 : 1) * (duration > 0 ? Pulse(duration * s, delay) : 1);
            delay *= turn;
            for (int column = 0; column < columns; column++)
            {
                terms[column].Add(weight * values[column]);
            }

            if (Math.Abs(values[0].Real) + Math.Abs(values[0].Imaginary) < Truncation * largest)
            {
                break;
            }
        }

        return terms;
    }

    /// <summary>(1 - exp(-x))/x, from its series where the difference would cancel.</summary>
    private static Complex Pulse(Complex x, Complex delay) => Math.Abs(x.Real) + Math.Abs(x.Imaginary) < 1e-4 ? 1 - (x * (0.5 - (x / 6))) : (1 - delay) / x;

    /// <summary>Re Σ termₖ·zᵏ for each z on the unit circle, by Horner's rule.</summary>
    private static double[] Sum(List<Complex> terms, double[] cosines, double[] sines)
    {
        double[] sums = new double[cosines.Length];
        Span<Vector<double>> real = MemoryMarshal.Cast<double, Vector<double>>(sums.AsSpan());
        Span<Vector<double>> imaginary = new Vector<double>[real.Length];
        ReadOnlySpan<Vector<double>> cosine = MemoryMarshal.Cast<double, Vector<double>>(cosines.AsSpan());
        ReadOnlySpan<Vector<double>> sine = MemoryMarshal.Cast<double, Vector<double>>(sines.AsSpan());
        for (int k = terms.Count - 1; k >= 0; k--)
        {
            var termReal = new Vector<double>(terms[k].Real);
            var termImaginary = new Vector<double>(terms[k].Imaginary);
            for (int block = 0; block < real.Length; block++)
            {
                Vector<double> x = real[block];
                Vector<double> y = imaginary[block];
                real[block] = (x * cosine[block]) - (y * sine[block]) + termReal;
                imaginary[block] = (x * sine[block]) + (y * cosine[block]) + termImaginary;
            }
        }

        return sums;
    }
}
