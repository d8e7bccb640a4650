using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>A crew as the field simulator starts with it.</summary>
/// <param name="Site">Where it is, in <see cref="FieldModel.Drives"/>.</param>
/// <param name="Skills">A bit for each skill that the crew has.</param>
/// <param name="HeldJob">Its job, or none; <paramref name="DriveHoursLeft"/> is the drive to that job.</param>
internal readonly record struct SimulatedCrew(
    int Site,
    int Skills,
    ShiftCycle Shift,
    int HeldJob,
    float DriveHoursLeft
);
