using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace VarReports.Application.Storage.Migrations.Postgres
{
    /// <inheritdoc />
    internal partial class VarReportsFormat1 : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.EnsureSchema(
                name: "varreports");

            migrationBuilder.CreateTable(
                name: "Experiments",
                schema: "varreports",
                columns: table => new
                {
                    Id = table.Column<int>(type: "integer", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    Name = table.Column<string>(type: "text", nullable: false),
                    OwnForecasts = table.Column<bool>(type: "boolean", nullable: false),
                    ProductVersion = table.Column<string>(type: "text", nullable: false),
                    RerunOf = table.Column<int>(type: "integer", nullable: true),
                    CreatedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    State = table.Column<int>(type: "integer", nullable: false),
                    Failure = table.Column<string>(type: "text", nullable: true),
                    EndedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    HandedOver = table.Column<bool>(type: "boolean", nullable: false),
                    ResultsTotal = table.Column<int>(type: "integer", nullable: false),
                    ResultsDone = table.Column<int>(type: "integer", nullable: false),
                    WorkedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    StartedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: true),
                    ResultsAtStart = table.Column<int>(type: "integer", nullable: false),
                    Progress = table.Column<double>(type: "double precision", nullable: false),
                    Settings = table.Column<string>(type: "text", nullable: false),
                    Notes = table.Column<string>(type: "text", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Experiments", x => x.Id);
                });

            migrationBuilder.CreateTable(
                name: "Facts",
                schema: "varreports",
                columns: table => new
                {
                    Name = table.Column<string>(type: "text", nullable: false),
                    Value = table.Column<string>(type: "text", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Facts", x => x.Name);
                });

            migrationBuilder.CreateTable(
                name: "Series",
                schema: "varreports",
                columns: table => new
                {
                    Id = table.Column<int>(type: "integer", nullable: false)
                        .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                    Name = table.Column<string>(type: "text", nullable: false),
                    Version = table.Column<int>(type: "integer", nullable: true),
                    Kind = table.Column<int>(type: "integer", nullable: false),
                    IsDecimal = table.Column<bool>(type: "boolean", nullable: false),
                    Source = table.Column<string>(type: "text", nullable: false),
                    Credit = table.Column<string>(type: "text", nullable: true),
                    ImportedAt = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                    Rows = table.Column<int>(type: "integer", nullable: false),
                    FirstDate = table.Column<DateOnly>(type: "date", nullable: true),
                    LastDate = table.Column<DateOnly>(type: "date", nullable: true),
                    Notes = table.Column<string>(type: "text", nullable: false),
                    Dates = table.Column<byte[]>(type: "bytea", nullable: false),
                    Returns = table.Column<byte[]>(type: "bytea", nullable: false),
                    Values = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Series", x => x.Id);
                });

            migrationBuilder.CreateTable(
                name: "Backtests",
                schema: "varreports",
                columns: table => new
                {
                    ExperimentId = table.Column<int>(type: "integer", nullable: false),
                    SeriesId = table.Column<int>(type: "integer", nullable: false),
                    Tail = table.Column<int>(type: "integer", nullable: false),
                    Level = table.Column<double>(type: "double precision", nullable: false),
                    Model = table.Column<string>(type: "text", nullable: false),
                    Days = table.Column<int>(type: "integer", nullable: false),
                    Violations = table.Column<int>(type: "integer", nullable: false),
                    Adequate = table.Column<bool>(type: "boolean", nullable: true),
                    Losses = table.Column<string>(type: "text", nullable: false),
                    ViolationDays = table.Column<byte[]>(type: "bytea", nullable: false),
                    Details = table.Column<string>(type: "text", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Backtests", x => new { x.ExperimentId, x.SeriesId, x.Tail, x.Level, x.Model });
                    table.ForeignKey(
                        name: "FK_Backtests_Experiments_ExperimentId",
                        column: x => x.ExperimentId,
                        principalSchema: "varreports",
                        principalTable: "Experiments",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "Comparisons",
                schema: "varreports",
                columns: table => new
                {
                    ExperimentId = table.Column<int>(type: "integer", nullable: false),
                    SeriesId = table.Column<int>(type: "integer", nullable: false),
                    Tail = table.Column<int>(type: "integer", nullable: false),
                    Level = table.Column<double>(type: "double precision", nullable: false),
                    Rule = table.Column<string>(type: "text", nullable: false),
                    Tests = table.Column<string>(type: "text", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Comparisons", x => new { x.ExperimentId, x.SeriesId, x.Rule, x.Tail, x.Level });
                    table.ForeignKey(
                        name: "FK_Comparisons_Experiments_ExperimentId",
                        column: x => x.ExperimentId,
                        principalSchema: "varreports",
                        principalTable: "Experiments",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "Forecasts",
                schema: "varreports",
                columns: table => new
                {
                    ExperimentId = table.Column<int>(type: "integer", nullable: false),
                    SeriesId = table.Column<int>(type: "integer", nullable: false),
                    Tail = table.Column<int>(type: "integer", nullable: false),
                    Level = table.Column<double>(type: "double precision", nullable: false),
                    Model = table.Column<string>(type: "text", nullable: false),
                    Var = table.Column<byte[]>(type: "bytea", nullable: false),
                    Es = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Forecasts", x => new { x.ExperimentId, x.SeriesId, x.Tail, x.Level, x.Model });
                    table.ForeignKey(
                        name: "FK_Forecasts_Experiments_ExperimentId",
                        column: x => x.ExperimentId,
                        principalSchema: "varreports",
                        principalTable: "Experiments",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "Results",
                schema: "varreports",
                columns: table => new
                {
                    ExperimentId = table.Column<int>(type: "integer", nullable: false),
                    SeriesId = table.Column<int>(type: "integer", nullable: false),
                    Model = table.Column<string>(type: "text", nullable: false),
                    Failure = table.Column<string>(type: "text", nullable: true),
                    FailedFits = table.Column<string>(type: "text", nullable: false),
                    ParameterNames = table.Column<string>(type: "text", nullable: false),
                    RefitDays = table.Column<byte[]>(type: "bytea", nullable: false),
                    ParameterPaths = table.Column<byte[]>(type: "bytea", nullable: false),
                    Fit = table.Column<string>(type: "text", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Results", x => new { x.ExperimentId, x.SeriesId, x.Model });
                    table.ForeignKey(
                        name: "FK_Results_Experiments_ExperimentId",
                        column: x => x.ExperimentId,
                        principalSchema: "varreports",
                        principalTable: "Experiments",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "OwnForecasts",
                schema: "varreports",
                columns: table => new
                {
                    SeriesId = table.Column<int>(type: "integer", nullable: false),
                    Model = table.Column<string>(type: "text", nullable: false),
                    Tail = table.Column<int>(type: "integer", nullable: false),
                    Level = table.Column<double>(type: "double precision", nullable: false),
                    Var = table.Column<byte[]>(type: "bytea", nullable: false),
                    Es = table.Column<byte[]>(type: "bytea", nullable: false),
                    SuperVar = table.Column<byte[]>(type: "bytea", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_OwnForecasts", x => new { x.SeriesId, x.Model });
                    table.ForeignKey(
                        name: "FK_OwnForecasts_Series_SeriesId",
                        column: x => x.SeriesId,
                        principalSchema: "varreports",
                        principalTable: "Series",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                });

            migrationBuilder.CreateTable(
                name: "Samples",
                schema: "varreports",
                columns: table => new
                {
                    ExperimentId = table.Column<int>(type: "integer", nullable: false),
                    SeriesId = table.Column<int>(type: "integer", nullable: false),
                    Position = table.Column<int>(type: "integer", nullable: false),
                    FirstDay = table.Column<int>(type: "integer", nullable: false),
                    LastDay = table.Column<int>(type: "integer", nullable: false),
                    FirstDate = table.Column<DateOnly>(type: "date", nullable: true),
                    LastDate = table.Column<DateOnly>(type: "date", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Samples", x => new { x.ExperimentId, x.SeriesId });
                    table.ForeignKey(
                        name: "FK_Samples_Experiments_ExperimentId",
                        column: x => x.ExperimentId,
                        principalSchema: "varreports",
                        principalTable: "Experiments",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Cascade);
                    table.ForeignKey(
                        name: "FK_Samples_Series_SeriesId",
                        column: x => x.SeriesId,
                        principalSchema: "varreports",
                        principalTable: "Series",
                        principalColumn: "Id",
                        onDelete: ReferentialAction.Restrict);
                });

            migrationBuilder.CreateIndex(
                name: "IX_Experiments_State",
                schema: "varreports",
                table: "Experiments",
                column: "State");

            migrationBuilder.CreateIndex(
                name: "IX_Samples_SeriesId",
                schema: "varreports",
                table: "Samples",
                column: "SeriesId");

            migrationBuilder.CreateIndex(
                name: "IX_Series_Name_Version",
                schema: "varreports",
                table: "Series",
                columns: new[] { "Name", "Version" },
                unique: true);
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Backtests",
                schema: "varreports");

            migrationBuilder.DropTable(
                name: "Comparisons",
                schema: "varreports");

            migrationBuilder.DropTable(
                name: "Facts",
                schema: "varreports");

            migrationBuilder.DropTable(
                name: "Forecasts",
                schema: "varreports");

            migrationBuilder.DropTable(
                name: "OwnForecasts",
                schema: "varreports");

            migrationBuilder.DropTable(
                name: "Results",
                schema: "varreports");

            migrationBuilder.DropTable(
                name: "Samples",
                schema: "varreports");

            migrationBuilder.DropTable(
                name: "Experiments",
                schema: "varreports");

            migrationBuilder.DropTable(
                name: "Series",
                schema: "varreports");
        }
    }
}
