using Confluent.Kafka;

namespace Recovery.Kafka;

/// <summary>The client's errors in an operator's words.</summary>
internal static class KafkaErrors
{
    /// <summary>Does it last until somebody changes a setting, a right or a topic?</summary>
    public static bool NeedsOperator(this Error error) => RemedyFor(error, "") is not null;

    public static bool IsTooLarge(this Error error) =>
        error.Code is ErrorCode.MsgSizeTooLarge or ErrorCode.RecordListTooLarge;

    public static string Explain(this Error error, string topic) =>
        RemedyFor(error, topic) is { } cure
            ? $"{cure} Kafka says: {error.Reason}"
            : $"Kafka's topic {topic} cannot be used: {error.Reason}";

    private static string? RemedyFor(Error error, string topic) =>
        error.Code switch
        {
            ErrorCode.Local_Authentication
            or ErrorCode.SaslAuthenticationFailed
            or ErrorCode.UnsupportedSaslMechanism => "The login to Kafka failed. Check the SASL settings.",
            ErrorCode.Local_Ssl => "The TLS handshake with Kafka failed. Check the certificates and security.protocol.",
            ErrorCode.TopicAuthorizationFailed => $"This user is not authorised for the topic {topic}. Check its ACLs.",
            ErrorCode.GroupAuthorizationFailed => "This user is not authorised for the consumer group. Check its ACLs.",
            ErrorCode.ClusterAuthorizationFailed =>
                "This user is not authorised for idempotent writes. Check its ACLs.",
            ErrorCode.UnknownTopicOrPart or ErrorCode.Local_UnknownTopic => $"The topic {topic} is missing. Create it.",
            ErrorCode.InvalidSessionTimeout => "The broker does not allow this session.timeout.ms.",
            ErrorCode.InconsistentGroupProtocol => "Other members of the group use another protocol or assignor.",
            ErrorCode.UnsupportedVersion or ErrorCode.Local_UnsupportedFeature =>
                "The broker is too old for a setting, such as group.protocol.",
            _ when error.IsTooLarge() => $"A message is too large for the topic {topic}. Raise its max.message.bytes.",
            _ => null,
        };
}
