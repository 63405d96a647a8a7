"""Puts the functions in a team's VPC."""

from aws_cdk import aws_ec2 as ec2
from constructs import Construct

from .options import BadOption


class Network(Construct):
    def __init__(self, scope: Construct, id: str, vpc: ec2.IVpc, subnets: ec2.SubnetSelection | None) -> None:
        super().__init__(scope, id)
        self.vpc, self.subnets = vpc, subnets
        # One for all functions, so that they share network interfaces. Nothing may connect to them.
        self.security_group = ec2.SecurityGroup(
            self, "Functions", vpc=vpc, description="The functions of Safelight"
        )


def network_of(scope: Construct, vpc: ec2.IVpc | None, subnets: ec2.SubnetSelection | None) -> Network | None:
    if subnets and not vpc:
        raise BadOption("vpc_subnets needs vpc")
    return Network(scope, "Network", vpc, subnets) if vpc else None
