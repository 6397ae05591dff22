using Suft3D.IO;
using Suft3D.IO.Curves;
using Suft3D.IO.Units;

namespace Suft3D.Tests.IO;

/// <summary>One made-up curve, laid out as instruments and agencies lay out their files.</summary>
public sealed class InstrumentFileTests : IDisposable
{
    private static readonly double[] Curve = [0, 0, 2, 15.5, 48, 80, 41, 12, 3, 0];
    private static readonly DateTime First = new(2024, 4, 16, 20, 0, 0);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>In a row, {0} is the date, {1} the value and {2} the row's number. The record is hourly, and passes midnight.</summary>
    [Theory]
    [InlineData("TOA5,site,CR300,4,1,CPU:a,77,T\nTIMESTAMP,RECORD,Batt,Dye\nTS,RN,Volts,ppb\n,,Min,Avg", "\"{0:yyyy-MM-dd HH:mm:ss}\",40{2},12.{2},{1}", "Dye", "ppb")]
    [InlineData("Serial_number:\n12\nLEVEL\nUNIT: ft\nOffset: 0 ft\nTEMPERATURE\nUNIT: °C\nDate,Time,ms,LEVEL,TEMPERATURE", "{0:M/d/yyyy},{0:hh:mm:ss tt},0,{1},9", "level", "ft")]
    [InlineData("[Logger settings]\n  Serial number =..00-A1 215.\n[Channel 1]\n  Identification =PRESSURE\n  Reference level =400.000 cm\n  Range =1750.0 cm\n[Channel 2]\n  Identification =TEMPERATURE\n[Data]\n10", "{0:yyyy/MM/dd HH:mm:ss}.0   {1}   9.5", "Pressure", "cm")]
    [InlineData("[Channel 1]\n  Identification =PRESSURE\n[Data]\n10\nDate/time;Pressure[cmH2O];Temperature[°C]", "{0:yyyy/MM/dd HH:mm:ss};{1};9", "Pressure", "cm")]
    [InlineData("\"Plot Title: 1\"\n\"#\",\"Date Time, GMT-05:00\",\"Range, µS/cm (LGR S/N: 1, SEN S/N: 1)\",\"Coupler (LGR S/N: 1)\"", "{2},{0:MM/dd/yy hh:mm:ss tt},{1},", "Range", "µS/cm")]
    [InlineData("sep=,\nKOR Export File,,,,\nFILE CREATED:,4/17/2024 10:00\n,,,MEAN VALUE:,20.1,9\n,,,STANDARD DEVIATION:,2.5,0.1\n,,,SENSOR SERIAL NUMBER:,17F1,17F2\nDate (MM/DD/YYYY),Time (HH:mm:ss),Time (Fract. Sec),Site Name,Rhodamine WT ug/L,Temp °C", "{0:M/d/yyyy},{0:H:mm:ss},0,Spring 2,{1},9.{2}", null, "ug/L")]
    [InlineData("# Data for site 1\n#    TS   parameter     Description\n#    699       00060     Discharge, cubic feet per second\n#\nagency_cd\tsite_no\tdatetime\ttz_cd\t699_00060\t699_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s", "USGS\t0123\t{0:yyyy-MM-dd HH:mm}\tEDT\t{1}\tP", "Discharge", "ft3/second")]
    [InlineData("# SOURCE: a weather service\n# STN  LON(east)  LAT(north)\n# 260  5.180  52.100\n# RH   : Hourly precipitation (in 0.1 mm) (-1 for <0.05 mm)\n# STN,YYYYMMDD,   HH,   RH\n#", "  260,{0:yyyyMMdd},   {0:HH},  {1}", "RH", "0.1 mm")]
    [InlineData("STATIONS_ID;MESS_DATUM;QN;R1;eor", "44;{0:yyyyMMddHH};3;{1};eor", "R1", null)]
    [InlineData("Log Notes:\nDate and Time,Note\n4/16/2024 19:00,Log started\n\nDate and Time,Seconds,Pressure (PSI) (4411),Depth (ft) (4411)", "{0:M/d/yyyy H:mm},{2}00,1.{2},{1}", "Depth", "ft")]
    [InlineData("2024-04-16,200\nwhen,level_cm", "{0:s},{1}", null, "cm")]
    [InlineData("Date   Water level   Air temperature", "{0:d MMM yyyy HH:mm}  {1}  4", "Water level", null)]
    [InlineData("date time dye\n-------- ---- ---\n(ppb)", "{0:dd.MM.yyyy HH:mm} {1}", null, "ppb")]
    [InlineData("year,month,day,hour,Q m3/s", "{0:yyyy},{0:%M},{0:%d},{0:%H},{1}", null, "m3/s")]
    [InlineData("Zeit;Datum;Uranin in µg/l", "{0:HH:mm};{0:dd.MM.yy};{1}", null, "µg/l")]
    [InlineData("\"Date\nand time\",Note,\"Dye\n[ppb]\"", "{0:s},\"two\nlines\",{1}", null, "ppb")]
    [InlineData(",Dye\n,[ppb]", "{0:s},{1}", "Dye", "ppb")]
    public void AMakersLayoutGivesTheCurveWithItsUnit(string top, string row, string? column, string? unit)
    {
        CurveFile file = Read($"{top}\n{Rows(row)}", new() { Column = column });
        AssertTheCurve(file);
        Assert.Equal(unit, file.ValueUnit);
    }

    [Theory]
    [InlineData("yyyyMMdd'T'HHmmss")]
    [InlineData("yyyyMMdd HHmm")]
    [InlineData("yyyyMMddHHmmss")]
    [InlineData("dd-MMM-yy HH:mm")]
    [InlineData("ddMMMyyyy HH:mm")]
    [InlineData("dddd, MMMM d, yyyy h:mm tt")]
    [InlineData("ddd, dd MMM yyyy HH:mm:ss 'GMT'")]
    [InlineData("ddd MMM d HH:mm:ss 'CEST' yyyy")]
    [InlineData("d 'avril' yyyy HH'h'mm")]
    [InlineData("dd.MM.yyyy HH.mm.ss")]
    [InlineData("yyyy-MM-dd'T'HH:mm:ss.fff'+02:00'")]
    [InlineData("yyyy'年'M'月'd'日' HH:mm")]
    [InlineData("HH:mm:ss")]
    [InlineData("h:mm tt")]
    public void AFormOfDateGivesTheSameTimes(string format) => AssertTheCurve(Read($"when;dye\n{Rows($"{{0:{format}}};{{1}}")}"));

    [Fact]
    public void AChangeToSummerTimeMovesNoReading()
    {
        string[] stamps = ["00:00+01:00", "01:00+01:00", "03:00+02:00", "04:00+02:00", "05:00+02:00"];
        string text = string.Concat(stamps.Select((stamp, row) => $"2024-03-31T{stamp},{row}.5\n"));
        Assert.Equal([0, 1, 2, 3, 4], Read(text).Curve.Times);
        Assert.Equal(1, Read(text, new() { Start = "2024-03-30 23:00" }).Curve.Times[0]);
        Assert.Equal(1, Read(text, new() { Start = "2024-03-30 22:00Z" }).Curve.Times[0]);
    }

    [Fact]
    public void DownloadsThatWereJoinedGiveOneRecord()
    {
        string[] rows = Rows("{0:s},{1}").Split('\n');
        AssertTheCurve(Read(string.Join('\n', ["Serial,745", "Date,Dye (ppb)", .. rows[..4], "Serial,746", "Date,Dye (ppb)", .. rows[4..]])));
        string changed = string.Join('\n', ["Date,Dye (ppb)", .. rows[..4], "Date,Dye (ppm)", .. rows[4..]]);
        Assert.Contains("curve:6: a second header", Assert.Throws<InputException>(() => Read(changed)).Message);
    }

    [Fact]
    public void ALoggersXmlGivesItsChannels()
    {
        string logs = Rows("<Log><Date>{0:yyyy/MM/dd}</Date><Time>{0:HH:mm:ss}</Time><ms>0</ms><ch1>{1}</ch1></Log>");
        CurveFile file = Read($"<?xml version=\"1.0\"?><Body><Ch1_data_header><Identification>LEVEL</Identification><Unit>cm</Unit></Ch1_data_header><Data>{logs}</Data></Body>");
        AssertTheCurve(file);
        Assert.Equal(("LEVEL", "cm"), (file.Name, file.ValueUnit));
    }

    [Theory]
    [InlineData("-9999.00", true)]
    [InlineData("-9.999e3", true)]
    [InlineData("-6999", true)]
    [InlineData("99999", true)]
    [InlineData("-99.9", true)]
    [InlineData("9.97e36", true)]
    [InlineData("NAN", true)]
    [InlineData("sensor removed", true)]
    [InlineData("99", false)]
    [InlineData("-12", false)]
    public void AMarkForNoValueIsJudgedAsANumber(string cell, bool isMissing) =>
        Assert.Equal(isMissing ? 10 : 11, Read($"t,c\n{Rows("{2},{1}")}10,{cell}\n").Curve.Times.Length);

    [Fact]
    public void TheUsersOwnMarksReplaceThoseOfLoggers() =>
        Assert.Equal([0, -9999, 1, 2, 3], Read("t,c\n0,0\n1,-1\n2,-9999\n3,1\n4,2\n5,3\n", new() { Numbers = new(Missing: [-1]) }).Curve.Values);

    [Theory]
    [InlineData("t,c\n0:00,0\n30:15,1\n", "--time-unit")]
    [InlineData("date,c\n20240125,0\n20240126,1\n20240132,1\n", "curve:4: column 'date': '20240132' is not a date")]
    [InlineData("date,c\n2024-01-25,0\n2024-02-30,1\n2024-03-01,1\n", "curve:3: column 'date': '2024-02-30' is not a date")]
    [InlineData("t,c\n0,0\n1,1\nx2,1\n3,0\n", "curve:4: column 't': 'x2' is not a number")]
    public void WhatCannotBeReadGivesItsCause(string text, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("cfs", 0.028316846592)]
    [InlineData("gpm", 6.30901964e-5)]
    [InlineData("Ml/d", 1000 / 86400.0)]
    [InlineData("ML/day", 1000 / 86400.0)]
    [InlineData("ml/d", 1e-6 / 86400)]
    [InlineData("kg/ha", 1e-4)]
    [InlineData("Seconds", 1)]
    [InlineData("m AOD", 1)]
    public void TheUnitsThatPeopleUseHaveTheirSizes(string label, double size) => Expect.Near(size, UnitLabel.Parse(UnitLabel.Recognize(label))!.Value.Size, 1e-9);

    /// <summary>K = k·ρ·g/μ, at 20 °C.</summary>
    [Fact]
    public void ADarcyIsAConductivityToWater() => Expect.Near(9.869233e-13 * 998.2 * 9.80665 / 1.002e-3, 1000 * Unit.Parse("mD")!.Value.Size, 1e-3);

    private static string Rows(string format) => string.Concat(Curve.Select((value, row) => $"{string.Format(format, First.AddHours(row), value, row)}\n"));

    private static void AssertTheCurve(CurveFile file)
    {
        Assert.Equal(Curve, file.Curve.Values);
        Assert.Equal(Curve.Select((_, row) => (double)row), file.Curve.Times);
    }

    private CurveFile Read(string text, CurveChoices? choices = null) => CurveFile.Read(scratch.Write("curve", text), choices ?? new());
}
